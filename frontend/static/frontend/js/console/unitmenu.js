/**
 * The mouse's way to the unit commands.
 * @import {EventRow} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 * @import {MenuItem} from "../base/popup.js"
 */
import { commandsUnits } from "../base/page.js";
import { ask, askFields, byName, openMenu, submenu } from "../base/popup.js";
import { allAreas, allUnits, heldAreas, typedNumber } from "../board/select.js";
import { OFF_EVENT, ON_EVENT, shortNumber, statusWords } from "../board/words.js";
import { reference } from "../link/api.js";
import { board } from "../link/store.js";
import { sameJob } from "./aim.js";
import { carStopItem } from "./inquiries.js";
import { askMessage } from "./messages.js";
import { backupItem, channelItem, crewItem, exchangeItem, noteItem } from "./moves.js";
import { hasCaller, lineFor } from "./onview.js";

/** How many of the statuses that follow a unit's own are on its first menu. */
const NEXT_STATUSES = 3;

/**
 * @param {Pane} pane
 * @param {string} id
 * @param {HTMLElement} anchor
 */
export function unitMenu(pane, id, anchor) {
  const unit = allUnits().find((one) => one.id === id);
  if (!unit || !commandsUnits) return;
  const aimed = pane.aimed(sameJob(id));
  /** @type {(label: string, command: string, through?: Pick<Pane, "press">) => MenuItem} */
  const item = (label, command, through = aimed) => ({
    label,
    command: lineFor(command, pane.draft),
    act: () => through.press(command),
  });
  const course = unit.event ? ON_EVENT : OFF_EVENT;
  const at = course.indexOf(unit.status);
  const transporting = statusWords(unit.status).letter === "TR";
  /** @param {string[]} statuses */
  const statusItems = (statuses) =>
    statuses
      .map(statusWords)
      .filter(({ letter }) => letter !== "TA" || transporting)
      .map(({ letter, name }) => {
        const [command, dialog] = [`${letter}.${id}`, STATUS_DIALOGS[letter]];
        return dialog ? { label: `${name}…`, command, act: () => dialog(aimed, id) } : item(name, command);
      });
  const [ahead, behind] = [course.slice(at + 1), course.slice(0, Math.max(at, 0))].map(statusItems);
  const event = board.events.get(unit.event ?? "");
  const shown = pane.draft?.event;
  const sendable = shown ? shown.state !== "closed" : pane.draft?.dirty;
  const anew = hasCaller(pane.draft) ? "Route this call and dispatch" : "ON VIEW at this location";
  const target = shown ? `Dispatch to ${shortNumber(shown.number)}` : anew;
  const other = shown && shown.state !== "closed" && shown.number !== unit.event && shown;
  const digits = other ? typedNumber(other.number) : "";
  const items = event
    ? [
        ...ahead.slice(0, NEXT_STATUSES),
        noteItem(aimed, id),
        backupItem(pane, unit),
        other && item(`Pre-empt for ${shortNumber(digits)}`, `PE.${digits}.${id}`),
        event.kind === "admin" && item("Clear", `C.${id}`),
        {
          label: "Clear with a code…",
          command: `C.${id}.code`,
          act: () => askClear(aimed, id, event),
        },
        event.kind !== "admin" && item("Clear as backup", `C.${id}.X`),
        item("Free, with no disposition", `F.${id}`),
        item(`Display event ${shortNumber(event.number)}`, `ER.${id}`),
      ]
    : [
        sendable && item(target, `D..${id}`),
        { label: "Stop, court, meal…", command: `AD.${id}.code`, act: () => askAdmin(aimed, id) },
        ...ahead,
        ...behind,
        item("Log off", `LO.${id}`),
      ];
  const place = { label: "Is now at…", command: `UL.${id}.place`, act: () => askPlace(pane, id) };
  const carStop = unit.dept !== "F" && carStopItem(pane, id);
  const title = `${id} · ${statusWords(unit.status).name}`;
  openMenu(anchor, title, [
    Boolean(unit.emergency_at) && item("Acknowledge the emergency", `AK.${id}`, pane),
    unit.in_trouble && !unit.emergency_at && item("The emergency is over", `EO.${id}`, pane),
    unit.overdue && item("Checked: all is well", `CK.${id}`),
    ...items,
    !event && carStop,
    event
      ? submenu(anchor, "Other status or place", title, [
          ...ahead.slice(NEXT_STATUSES),
          ...behind,
          transporting && { label: "New destination…", command: `TR.${id}.place`, act: () => askTransport(aimed, id) },
          place,
          carStop,
        ])
      : place,
    submenu(anchor, "More", title, [
      !event && noteItem(aimed, id),
      !event && backupItem(pane, unit),
      event && item("Issue case number", `M.${id}`),
      other && !other.units.length && item(`Hold ${shortNumber(digits)} for it`, `H.${digits}.${id}`, pane),
      exchangeItem(aimed, unit),
      { label: "Message…", command: `MS.${id}.text`, act: () => askMessage(pane, id) },
      channelItem(pane, id, unit.channel),
      crewItem(pane, unit),
      item("History", `HI.${id}`, pane),
      item("Unit record", `DR.${id}`, pane),
    ]),
  ]);
}

/**
 * @param {Pick<Pane, "press">} pane
 * @param {string} id
 */
export function askPlace(pane, id) {
  ask({
    title: `Where is ${id} now?`,
    verb: "Set",
    questions: [{ label: "Place" }],
    command: ([place]) => `UL.${id}.${place}`,
    run: (command) => pane.press(command),
  });
}

/** @type {(label: string) => import("../base/popup.js").Question} */
const optional = (label) => ({ label, optional: true });

/** @typedef {(pane: Pick<Pane, "press">, id: string) => void} UnitDialog */

/** @type {UnitDialog} */
export const askStaging = (pane, id) =>
  askFields(pane, `${id} is staged short of the scene`, "Stage", `SG.${id}`, [optional("Place")]);

/** @type {UnitDialog} */
export const askTransport = (pane, id) =>
  askFields(pane, `${id} is transporting`, "Start", `TR.${id}`, [{ label: "To" }, optional("Odometer")]);

/** @type {UnitDialog} */
export const askOdometer = (pane, id) =>
  askFields(pane, `${id} is at its destination`, "Arrived", `TA.${id}`, [optional("Odometer")]);

/**
 * The statuses whose verbs take more than the unit, by letter.
 * @type {Record<string, UnitDialog | undefined>}
 */
export const STATUS_DIALOGS = { SG: askStaging, TR: askTransport, TA: askOdometer };

const usableCodes = () => reference.mir.filter((mir) => !mir.heading);

/**
 * @param {Pick<Pane, "press">} pane
 * @param {string} id
 * @param {EventRow} event
 */
export function askClear(pane, id, event) {
  askCode(pane, `Clear ${id} from ${shortNumber(event.number)} ${event.type_name}`, `C.${id}`, event);
}

/**
 * @param {Pick<Pane, "press">} pane
 * @param {string} title
 * @param {string} start the command, up to its MIR code
 * @param {EventRow} event
 */
export function askCode(pane, title, start, event) {
  const dispositions = reference.dispositions
    .filter(({ code }) => code !== "X")
    .map(({ code, name, issues_case }) => ({
      code,
      name: issues_case ? `${name} (case number)` : name,
    }));
  ask({
    title,
    verb: "Clear",
    questions: [
      { label: "What it was (MIR code)", options: byName(usableCodes()) },
      { label: "Disposition", options: byName(dispositions) },
      { label: "Beat", optional: Boolean(event.beat) || event.kind === "admin" },
    ],
    command: ([mir, disposition, beat]) => `${start}.${mir}${disposition}.${beat}`,
    run: (command) => pane.press(command),
  });
}

/**
 * @param {Pick<Pane, "press">} pane
 * @param {string} id
 */
export function askAdmin(pane, id) {
  ask({
    title: `Administrative event for ${id}`,
    verb: "Start",
    questions: [
      { label: "Activity", options: byName(usableCodes().filter(({ code }) => code >= "900")) },
      { label: "Place", optional: true },
    ],
    command: ([code, place]) => `AD.${id}.${code}.${place}`,
    run: (command) => pane.press(command),
  });
}

/** @param {Pane} pane */
export function askUnitLogOn(pane) {
  const radio = allAreas().filter((area) => area.kind === "radio");
  ask({
    title: "Log a unit on",
    verb: "Log on",
    questions: [
      { label: "Unit" },
      {
        label: "Area",
        options: radio.map(({ name }) => [name, name]),
        value: heldAreas().find((area) => area.kind === "radio")?.name,
      },
      { label: "Officer's serial" },
      { label: "Second officer's serial", optional: true },
      { label: "Car", optional: true },
      { label: "Comment", optional: true },
    ],
    command: (fields) => ["LR", ...fields].join("."),
    run: (command) => pane.press(command),
  });
}
