/**
 * The mouse's way to the unit commands.
 * @import {EventRow} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 * @import {MenuItem} from "../base/popup.js"
 */
import { commandsUnits } from "../base/page.js";
import { ask, askFields, byName, openMenu } from "../base/popup.js";
import { allAreas, allUnits, heldAreas } from "../board/select.js";
import { OFF_EVENT, ON_EVENT, shortNumber, statusWords } from "../board/words.js";
import { reference } from "../link/api.js";
import { board } from "../link/store.js";
import { sameJob } from "./aim.js";
import { carStopItem } from "./inquiries.js";
import { askMessage } from "./messages.js";
import { hasCaller, lineFor } from "./onview.js";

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
  const statuses = [...course.slice(at + 1), ...course.slice(0, Math.max(at, 0))]
    .map(statusWords)
    .map(({ letter, name }) => item(name, `${letter}.${id}`));
  const event = board.events.get(unit.event ?? "");
  const shown = pane.draft?.event;
  const sendable = shown ? shown.state !== "closed" : pane.draft?.dirty;
  const anew = hasCaller(pane.draft) ? "Route this call and dispatch" : "ON VIEW at this location";
  const target = shown ? `Dispatch to ${shortNumber(shown.number)}` : anew;
  const items = event
    ? [
        ...statuses,
        event.kind === "admin" && item("Clear", `C.${id}`),
        {
          label: "Clear with a code…",
          command: `C.${id}.code`,
          act: () => askClear(aimed, id, event),
        },
        event.kind !== "admin" && item("Clear as backup", `C.${id}.X`),
        item("Free, with no disposition", `F.${id}`),
        item("Issue case number", `M.${id}`),
        item(`Display event ${shortNumber(event.number)}`, `ER.${id}`),
      ]
    : [
        sendable && item(target, `D..${id}`),
        { label: "Stop, court, meal…", command: `AD.${id}.code`, act: () => askAdmin(aimed, id) },
        ...statuses,
        item("Log off", `LO.${id}`),
      ];
  const title = `${id} · ${statusWords(unit.status).name}`;
  openMenu(anchor, title, [
    Boolean(unit.emergency_at) && item("Acknowledge the emergency", `AK.${id}`, pane),
    unit.in_trouble && !unit.emergency_at && item("The emergency is over", `EO.${id}`, pane),
    unit.overdue && item("Checked: all is well", `CK.${id}`),
    ...items,
    { label: "Is now at…", command: `UL.${id}.place`, act: () => askPlace(pane, id) },
    { label: "Message…", command: `MS.${id}.text`, act: () => askMessage(pane, id) },
    unit.dept !== "F" && carStopItem(pane, id),
    item("Unit record", `DR.${id}`, pane),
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
  const dispositions = reference.dispositions
    .filter(({ code }) => code !== "X")
    .map(({ code, name, issues_case }) => ({
      code,
      name: issues_case ? `${name} (case number)` : name,
    }));
  ask({
    title: `Clear ${id} from ${shortNumber(event.number)} ${event.type_name}`,
    verb: "Clear",
    questions: [
      { label: "What it was (MIR code)", options: byName(usableCodes()) },
      { label: "Disposition", options: byName(dispositions) },
      { label: "Beat", optional: Boolean(event.beat) || event.kind === "admin" },
    ],
    command: ([mir, disposition, beat]) => `C.${id}.${mir}${disposition}.${beat}`,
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
