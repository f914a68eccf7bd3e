/**
 * The agency's questions and instructions for the type that is being typed. They go beside the
 * pane, so that they take nothing from its remarks and flags.
 * @import {Pane} from "./pane.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { el, find, redraw, setText } from "../base/dom.js";
import { commandsUnits, me } from "../base/page.js";
import { typeFor } from "../form/calltypes.js";

/**
 * @param {() => Pane} active
 * @returns {() => void} draws it
 */
export function questionsPanel(active) {
  const [title, list] = [el("h2"), countCutOff(el("ul", { tabindex: "-1" }))];
  const named = { id: "questions", class: "panel", "aria-label": "Questions and instructions" };
  const root = el("section", named, el("header", {}, title), list);
  root.hidden = true;
  find(".side").prepend(root);
  return () => {
    const { draft } = active();
    const event = draft?.event;
    // A call taker goes on asking after the call is routed. A dispatcher needs the boards back.
    const stillAsking = !commandsUnits && event?.taken_by === me.serial && event.state !== "closed";
    const asking = draft && (!event || "TYPE" in draft.changes || stillAsking);
    const type = asking ? typeFor(draft.value("TYPE")) : undefined;
    const lines = (type?.questions ?? "").split("\n").filter((line) => line.trim());
    if (root.hidden !== !lines.length) root.hidden = !lines.length;
    setText(title, `Ask: ${type?.name ?? ""}`);
    redraw(list, lines, () => lines.map((line) => el("li", {}, line)));
  };
}
