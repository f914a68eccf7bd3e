/**
 * The choices that the console makes an operator confirm, because a slip would leave someone alone.
 * @import {EventRow} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { button } from "../base/dom.js";
import { ask, openMenu } from "../base/popup.js";
import { mayEdit } from "../board/select.js";
import { split, verbOf } from "../command/grammar.js";
import { board } from "../link/store.js";

/**
 * Logging off a unit that is in trouble ends its emergency.
 * @param {string} line
 * @param {() => void} send
 * @returns {boolean} whether the line now waits for the operator's word
 */
export function asksFirst(line, send) {
  const unit = verbOf(line)?.verb === "LO" ? board.units.get(split(line)[1]) : undefined;
  // Even while it sounds: an AK that was typed just ahead has yet to reach the board.
  if (!unit?.in_trouble) return false;
  ask({
    title: `${unit.id} is still in trouble`,
    text: "Logging it off ends its emergency. Do that only if you know that the crew is safe.",
    verb: "Log it off",
    command: () => line,
    run: send,
  });
  return true;
}

/**
 * The mark of an event whose type calls for a department that has not been told.
 * @param {Pane} pane
 * @param {EventRow} event
 */
export function warningMark(pane, event) {
  if (!event.warning) return null;
  const name = event.warning.split(" ")[0].toLowerCase();
  /** @param {string} dept */
  const decide = (dept) => () => {
    const { draft } = pane;
    if (draft?.event?.number !== event.number) return;
    // The DPT that it has already must be sent too, as the operator's decision.
    draft.seen.DPT = "";
    draft.type("DPT", dept);
    pane.press("UP");
  };
  const mark = button(
    { class: "mark due whole", title: `Set DPT to C to notify ${name}` },
    () =>
      mayEdit(event) &&
      openMenu(mark, event.warning ?? "", [
        { label: `Notify ${name}`, command: "DPT C", act: decide("C") },
        { label: `Leave ${name} out`, act: decide(name === "fire" ? "P" : "F") },
      ]),
    event.warning,
  );
  return mark;
}
