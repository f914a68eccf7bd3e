/**
 * The always-live lists beside the panes.
 * @import {SummaryEvent, SummaryUnit} from "../base/types.js"
 *
 * @typedef {object} Chooser
 * @property {() => string | undefined} shown the number of the displayed event
 * @property {(number: string) => void} display
 * @property {boolean} [follows] whether the list scrolls to the displayed event
 */
import { button, el, find, setText } from "../base/dom.js";
import { LongList } from "../base/longlist.js";
import { drawEventRow, drawUnitRow } from "../board/rows.js";
import { boardType, shortNumber, troubleWord } from "../board/words.js";

/**
 * The line under a summary that counts the rows out of sight, and names the most pressing.
 * @template Item
 * @param {LongList<Item>} list
 * @param {(hidden: Item[]) => Item[]} pressing those that want attention, the first most
 * @param {(item: Item) => string} name
 */
function footer(list, pressing, name) {
  /** @type {Item | undefined} */
  let target;
  const [counts, urgent] = [el("span"), el("b")];
  const attributes = { class: "beyond", tabindex: "-1", title: "Scroll there" };
  const line = button(attributes, () => target && list.scrollTo(target), counts, urgent);
  list.root.after(line);
  list.onBeyond = (above, below) => {
    const [first, ...others] = pressing([...above, ...below]);
    target = first ?? below[0] ?? above[0];
    if (line.hidden !== !target) line.hidden = !target;
    const sides = [above.length && `▲ ${above.length} above`, below.length && `▼ ${below.length} below`];
    setText(counts, sides.filter(Boolean).join(" · "));
    setText(urgent, first ? name(first) + (others.length ? ` and ${others.length} more` : "") : "");
  };
}

/** @param {SummaryEvent[]} events */
const pressingEvents = (events) =>
  events
    .filter(({ state }) => state !== "closed")
    .filter(({ state, alert, overdue, precedence }) => {
      const unsent = state === "queued" || (state === "waiting" && precedence < 2);
      return unsent || alert || overdue || precedence === 0;
    })
    .sort((a, b) => a.precedence - b.precedence);

/** @param {SummaryEvent} event */
const eventName = (event) =>
  `${event.state[0].toUpperCase()}/${event.precedence} ${shortNumber(event.number)} ${boardType(event)}`;

/** @param {SummaryUnit[]} units */
const pressingUnits = (units) => [
  ...units.filter((unit) => troubleWord(unit)),
  ...units.filter((unit) => unit.overdue && !troubleWord(unit)),
];

/**
 * @param {HTMLElement} row
 * @param {boolean} current
 */
function markCurrent(row, current) {
  if (row.getAttribute("aria-current") !== String(current)) row.setAttribute("aria-current", String(current));
}

/**
 * @param {HTMLElement} root
 * @param {Chooser} chooser
 * @returns {(events: readonly SummaryEvent[]) => void}
 */
export function eventSummary(root, { shown, display, follows }) {
  let followed = shown();
  /** @type {LongList<SummaryEvent>} */
  const list = new LongList(find(".rows", root), {
    key: (event) => event.number,
    create: (number) => button("row event-row", () => display(number)),
    update: (row, event) => {
      drawEventRow(row, event);
      markCurrent(row, shown() === event.number);
    },
  });
  footer(list, pressingEvents, eventName);
  return (events) => {
    list.show(events);
    const selected = follows && shown() !== followed && events.find(({ number }) => number === shown());
    if (selected) list.reveal(selected);
    followed = shown();
    const waiting = events.filter(({ state }) => state === "queued" || state === "waiting").length;
    const sent = events.filter(({ state }) => state === "dispatched").length;
    setText(find(".count", root), `${waiting} waiting · ${sent} dispatched`);
  };
}

/**
 * @param {HTMLElement} root
 * @param {Chooser} chooser
 * @param {(id: string, row: HTMLElement) => void} choose
 * @returns {(units: readonly SummaryUnit[]) => void}
 */
export function unitSummary(root, { shown }, choose) {
  /** @type {LongList<SummaryUnit>} */
  const list = new LongList(find(".rows", root), {
    key: (unit) => unit.id,
    create: (id) => {
      const row = button("row unit-row", () => choose(id, row));
      return row;
    },
    update: (row, unit) => {
      drawUnitRow(row, unit);
      markCurrent(row, unit.event === shown());
    },
  });
  footer(list, pressingUnits, (unit) => `${unit.id} ${troubleWord(unit) || "DUE"}`);
  return (units) => {
    list.show(units);
    const available = units.filter(({ status }) => status === "available").length;
    setText(find(".count", root), `${available} of ${units.length} available`);
  };
}
