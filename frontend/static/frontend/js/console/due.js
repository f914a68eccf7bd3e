/**
 * What wants an answer from this position, in one place that never scrolls out of sight.
 * @import {Pane} from "./pane.js"
 */
import { button, el, find } from "../base/dom.js";
import { LiveList } from "../base/list.js";
import { overdueUnits, ownEvents, typedNumber } from "../board/select.js";
import { board, derived } from "../link/store.js";
import { ask } from "./popup.js";

/** @typedef {{label: string, what: string, command: string, title: string}} Due */

/** More than the widest footer shows. The summaries mark them all. */
const MOST_CHIPS = 20;
const COUNTED_FROM = 4;

/** @type {() => readonly Due[]} */
const everythingDue = derived(() => {
  /** @type {(label: string, name: string, title: string) => Due} */
  const check = (label, what, title) => ({ label, what, title, command: `CK.${what}` });
  return [
    ...[...board.alerts.values()].map(({ id, text }) => ({
      label: "ALERT",
      what: text,
      title: text,
      command: `AA.${id}`,
    })),
    ...overdueUnits().map(({ id }) => check("OVERDUE", id, "Raise the unit, then check it")),
    ...ownEvents()
      .filter((event) => event.overdue)
      .sort((a, b) => a.precedence - b.precedence)
      .map(({ number }) => check("WAITING", typedNumber(number), "Still without a unit")),
  ];
});

/**
 * @param {() => Pane} active
 * @returns {() => void} draws it
 */
export function dueList(active) {
  /** @type {Map<string, Due>} */
  let due = new Map();
  /** @type {LiveList<Due>} */
  const list = new LiveList(find("#due"), {
    key: ({ command }) => command,
    create: (command) => {
      const { label, what, title } = /** @type {Due} */ (due.get(command));
      const run = () => active().press(command);
      const read = () =>
        ask({ title: "Alert", text: what, verb: "Acknowledge", command: () => command, run });
      return button(
        { class: "loose due", title: `${title} (${command})` },
        label === "ALERT" ? read : run,
        el("b", {}, label),
        el("span", "what", what),
      );
    },
    update: () => {},
  });
  return () => {
    const all = everythingDue();
    due = new Map(all.slice(0, MOST_CHIPS).map((one) => [one.command, one]));
    list.root.dataset.count = all.length < COUNTED_FROM ? "" : `${all.length} DUE`;
    list.show([...due.values()]);
  };
}
