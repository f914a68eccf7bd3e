/**
 * The always-live lists beside the panes.
 * @import {SummaryEvent, SummaryUnit} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { button, find, setText } from "../base/dom.js";
import { LongList } from "../base/longlist.js";
import { drawEventRow, drawUnitRow } from "../board/rows.js";
import { displayCommand } from "../board/select.js";
import { unitMenu } from "./unitmenu.js";

/**
 * @param {HTMLElement} root
 * @param {() => Pane} active
 * @returns {(events: readonly SummaryEvent[]) => void}
 */
export function eventSummary(root, active) {
  /** @type {LongList<SummaryEvent>} */
  const list = new LongList(find(".rows", root), {
    key: (event) => event.number,
    create: (number) => button("row event-row", () => active().press(displayCommand(number))),
    update: (row, event) => {
      drawEventRow(row, event);
      const current = String(active().draft?.event?.number === event.number);
      if (row.getAttribute("aria-current") !== current) row.setAttribute("aria-current", current);
    },
  });
  return (events) => {
    list.show(events);
    const waiting = events.filter(({ state }) => state === "queued" || state === "waiting").length;
    const sent = events.filter(({ state }) => state === "dispatched").length;
    setText(find(".count", root), `${waiting} waiting · ${sent} dispatched`);
  };
}

/**
 * @param {HTMLElement} root
 * @param {() => Pane} active
 * @returns {(units: readonly SummaryUnit[]) => void}
 */
export function unitSummary(root, active) {
  /** @type {LongList<SummaryUnit>} */
  const list = new LongList(find(".rows", root), {
    key: (unit) => unit.id,
    create: (id) => {
      const row = button("row unit-row", () => unitMenu(active(), id, row));
      return row;
    },
    update: drawUnitRow,
  });
  return (units) => {
    list.show(units);
    const available = units.filter(({ status }) => status === "available").length;
    setText(find(".count", root), `${available} of ${units.length} available`);
  };
}
