/**
 * What wants an answer from this position, in one place that never scrolls out of sight.
 * @import {Pane} from "./pane.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { button, el, find, setText } from "../base/dom.js";
import { LiveList } from "../base/list.js";
import { ask, openMenu } from "../base/popup.js";
import { overdueUnits, ownEvents, typedNumber } from "../board/select.js";
import { board, derived } from "../link/store.js";

/** @typedef {{label: string, what: string, command: string, title: string}} Due */

/** More than the widest footer shows. The summaries mark them all. */
const MOST_CHIPS = 20;
const COUNTED_FROM = 4;

/** One for them all, or they would push the overdue units out of sight. @returns {Due[]} */
function alertChip() {
  const { size } = board.alerts;
  const newest = [...board.alerts.values()].at(-1);
  if (!newest) return [];
  const label = size > 1 ? `${size} ALERTS` : "ALERT";
  return [{ label, what: newest.text, title: newest.text, command: `AA.${newest.id}` }];
}

/**
 * @param {Pane} pane
 * @param {HTMLElement} anchor
 */
function readAlerts(pane, anchor) {
  const items = [...board.alerts.values()].reverse().map(({ id, text }) => {
    const command = `AA.${id}`;
    const run = () => pane.press(command);
    const act = () => ask({ title: "Alert", text, verb: "Acknowledge", command: () => command, run });
    return { label: text, command, act };
  });
  if (items.length === 1) items[0].act();
  else openMenu(anchor, `${items.length} alerts`, items);
}

/** @type {() => readonly Due[]} */
const everythingDue = derived(() => {
  /** @type {(label: string, name: string, title: string) => Due} */
  const check = (label, what, title) => ({ label, what, title, command: `CK.${what}` });
  return [
    ...alertChip(),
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
  const list = new LiveList(countCutOff(find("#due")), {
    key: ({ command }) => command,
    create: (command) => {
      const { what, title } = /** @type {Due} */ (due.get(command));
      const chip = button(
        { class: "loose due", title: `${title} (${command})` },
        () => (command.startsWith("AA.") ? readAlerts(active(), chip) : active().press(command)),
        el("b"),
        el("span", "what", what),
      );
      return chip;
    },
    update: (chip, { label }) => setText(find("b", chip), label),
  });
  return () => {
    const all = everythingDue();
    due = new Map(all.slice(0, MOST_CHIPS).map((one) => [one.command, one]));
    list.root.dataset.count = all.length < COUNTED_FROM ? "" : `${all.length} DUE`;
    list.root.dataset.undrawn = String(all.length - due.size);
    list.show([...due.values()]);
  };
}
