/**
 * The menu items for notes and for rearranging units and events.
 * @import {EventRow, SummaryUnit} from "../base/types.js"
 * @import {MenuItem, Question} from "../base/popup.js"
 * @typedef {{press: (command: string) => void}} Presser
 */
import { askFields } from "../base/popup.js";
import { allAreas, allUnits, ownAreas, typedNumber } from "../board/select.js";
import { shortNumber, statusWords } from "../board/words.js";

/**
 * An item that asks for the rest of its command.
 * @param {Presser} pane
 * @param {string} label
 * @param {string} command as the menu shows it, with a word in small letters for each answer
 * @param {{title: string, verb: string, questions: Question[]}} dialog
 * @returns {MenuItem}
 */
function asking(pane, label, command, { title, verb, questions }) {
  const start = command.replace(/(\.[a-z]+)+$/, "");
  return { label: `${label}…`, command, act: () => askFields(pane, title, verb, start, questions) };
}

/**
 * One's own units come first.
 * @param {string} label
 * @param {(unit: SummaryUnit) => unknown} fits
 * @returns {Question}
 */
function unitQuestion(label, fits) {
  const own = ownAreas();
  const units = allUnits()
    .filter(fits)
    .sort((a, b) => Number(own.has(b.area)) - Number(own.has(a.area)));
  const words = (/** @type {SummaryUnit} */ { id, status, event, type }) =>
    `${id}  ${statusWords(status).name}  ${shortNumber(event ?? "")} ${type}`;
  return { label, options: units.map((unit) => [unit.id, words(unit)]) };
}

/**
 * A unit whose call sign is these four digits would take the command in the event's place.
 * @param {EventRow} event
 */
export const nameOf = ({ number }) =>
  allUnits().some(({ id }) => id === shortNumber(number)) ? number : typedNumber(number);

/**
 * @param {Presser} pane
 * @param {string} name a unit or an event
 */
export const noteItem = (pane, name, label = "Note") =>
  asking(pane, label, `N.${name}.text`, {
    title: `Note on ${name}`,
    verb: "Add",
    questions: [{ label: "Text" }],
  });

/**
 * @param {Presser} pane
 * @param {string} name a unit or an event
 * @param {string} value
 */
export const channelItem = (pane, name, value) =>
  asking(pane, "Radio channel", `CH.${name}.channel`, {
    title: `Radio channel of ${name}`,
    verb: "Set",
    questions: [{ label: "Channel, or nothing to remove it", value, optional: true }],
  });

/** @type {(pane: Presser, unit: SummaryUnit) => MenuItem} */
export const backupItem = (pane, { id, dept }) =>
  asking(pane, "Send backup", `BU.${id}.unit`, {
    title: `Back up ${id}`,
    verb: "Send",
    questions: [
      unitQuestion("Unit to send", (one) => one.id !== id && one.dept === dept && one.status === "available"),
    ],
  });

/** @type {(pane: Presser, unit: SummaryUnit) => MenuItem} */
export const exchangeItem = (pane, { id, dept, event }) =>
  asking(pane, "Exchange events", `X.${id}.unit`, {
    title: `${id} and another unit take each other's events`,
    verb: "Exchange",
    questions: [unitQuestion("The other unit", (one) => one.dept === dept && one.event !== event)],
  });

/** @type {(pane: Presser, unit: SummaryUnit) => MenuItem} */
export const crewItem = (pane, { id, officers }) =>
  asking(pane, "Change the crew", `CR.${id}.serial`, {
    title: `The crew of ${id}`,
    verb: "Change",
    questions: [
      { label: "Officer's serial", value: officers[0] },
      { label: "Second officer's serial", value: officers[1], optional: true },
    ],
  });

/** @type {(pane: Presser, event: EventRow) => MenuItem} */
export const preEmptItem = (pane, event) =>
  asking(pane, "Pre-empt a busy unit", `PE.${typedNumber(event.number)}.unit`, {
    title: `Take a unit off its event for ${shortNumber(event.number)}`,
    verb: "Pre-empt",
    questions: [unitQuestion("Unit to take", (one) => one.event && one.event !== event.number)],
  });

/** @type {(pane: Presser, event: EventRow) => MenuItem} */
export function holdItem(pane, { number, held_for: held }) {
  const command = `H.${typedNumber(number)}`;
  if (held) return { label: `Release the hold for ${held}`, command, act: () => pane.press(command) };
  return asking(pane, "Hold for a unit", `${command}.unit`, {
    title: `Hold ${shortNumber(number)} for a unit`,
    verb: "Hold",
    questions: [unitQuestion("Unit", () => true)],
  });
}

/** @type {(pane: Presser, event: EventRow) => MenuItem} */
export function passItem(pane, { number, area }) {
  const others = allAreas().filter(({ name, kind }) => kind !== "phone" && name !== area);
  return asking(pane, "Pass to another area", `PA.${typedNumber(number)}.area`, {
    title: `Pass ${shortNumber(number)} with its units`,
    verb: "Pass",
    questions: [{ label: "Area", options: others.map(({ name }) => [name, name]) }],
  });
}
