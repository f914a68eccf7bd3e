/**
 * One key for what happened before: at the call's address, and then from its telephone.
 * @import {Pane} from "./pane.js"
 * @typedef {object} Tour
 * @property {Pane["draft"]} draft the call that it is about
 * @property {string[]} rest the lists still to be shown
 * @property {HTMLElement} caret
 */
import { el } from "../base/dom.js";

/** @type {WeakMap<Pane, Tour>} */
const tours = new WeakMap();

/**
 * Each press shows the next list, and the last goes back to the field that was being typed in.
 * @param {Pane} pane
 */
export function showPrior(pane) {
  if (pane.sender.queue.some(({ command }) => command.startsWith("HI."))) return;
  if (pane.draft) {
    const { verdict, inputs } = pane.mask;
    const [address, phone] = [verdict.place?.label || inputs.LOC.value, inputs.PHN.value];
    const rest = [address.trim(), phone.trim()].filter(Boolean);
    const caret = Object.values(inputs).find((input) => input === document.activeElement);
    if (!rest.length) return pane.line.say("", "*THIS CALL HAS NO ADDRESS OR TELEPHONE YET", "refused");
    tours.set(pane, { draft: pane.draft, rest, caret: caret ?? pane.line.input });
  }
  const tour = tours.get(pane);
  if (!tour || tour.draft !== pane.display.draft) return pane.line.say("", "*DISPLAY A CALL FIRST, OR SEND HI.ADDRESS", "refused");
  const next = tour.rest.shift();
  if (next) return pane.press(`HI.${next}`);
  tours.delete(pane);
  pane.closeListing();
  pane.draw();
  tour.caret.focus();
}

/**
 * How an earlier event went, which a row of the board does not say.
 * @param {import("../base/types.js").SummaryEvent} event
 */
export function outcomeOf({ form, closed_as, mir, disposition, case_number }) {
  const ending = closed_as === "cleared" ? `MIR ${mir}${disposition}` : closed_as?.replace("cancelled", "canceled");
  const words = [ending, case_number && `CASE ${case_number}`].filter(Boolean).join(" · ").toUpperCase();
  return [
    ...(form.WPN ? [el("span", "hazard weapon", `WPN ${form.WPN}`)] : []),
    el("span", "muted", words),
  ];
}
