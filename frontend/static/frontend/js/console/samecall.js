/**
 * A routed call stays on its writer's screen, where the next caller could be typed over it. So a
 * changed LOC is not saved until the writer has said whether this is the same call or a new one.
 * @import {Pane} from "./pane.js"
 */
import { button, el, find, redraw } from "../base/dom.js";
import { openMenu } from "../base/popup.js";
import { refresh } from "../base/screen.js";
import { shortNumber } from "../board/words.js";
import { takesForm } from "../command/grammar.js";

export const QUESTION = "LOC CHANGED: SAME CALL OR NEW?";

/** The command that waits for each pane's answer. @type {WeakMap<Pane, () => void>} */
const waiting = new WeakMap();

/** @param {Pane} pane */
const inDoubt = (pane) => pane.keepsCalls && Boolean(pane.draft?.movedInDoubt);

/**
 * @param {Pane} pane
 * @param {string} line
 * @param {() => void} send
 * @returns {boolean} whether the line now waits for the answer
 */
export function asksSameCall(pane, line, send) {
  const { draft } = pane;
  if (!draft?.event || !inDoubt(pane) || !takesForm(line)) return false;
  const { keystrokes } = pane.mask;
  waiting.set(pane, () => pane.draft === draft && pane.mask.keystrokes === keystrokes && send());
  pane.line.say(line, `*NOT SAVED YET. ${QUESTION}`, "refused");
  /** @param {(pane: Pane) => void} answer */
  const forThisCall = (answer) => () => pane.draft === draft && answer(pane);
  const [name, place] = [shortNumber(draft.event.number), draft.value("LOC").toUpperCase()];
  openMenu(pane.mask.inputs.LOC, "Same call or new?", [
    { label: `Same call: move ${name} to ${place}`, command: "Alt+J", act: forThisCall(sameCall) },
    { label: `New call: leave ${name} at ${draft.stored("LOC")}`, command: "Alt+G", act: forThisCall(newCall) },
  ]);
  return true;
}

/** @param {Pane} pane */
export function sameCall(pane) {
  if (!inDoubt(pane)) return;
  pane.draft?.confirmMove();
  pane.line.say("", "SAME CALL. CTRL+ENTER SAVES THE NEW LOCATION", "waiting");
  waiting.get(pane)?.();
  waiting.delete(pane);
  refresh();
}

/** @param {Pane} pane */
export function newCall(pane) {
  const old = pane.draft;
  if (!old?.event || !inDoubt(pane)) return;
  if (old.sending) return pane.line.say("", "*THE LAST SAVE IS STILL ON ITS WAY. PRESS AGAIN", "refused");
  waiting.delete(pane);
  const { DPT, TYPE, ...typed } = old.takeNextCall();
  pane.start();
  // The type sets DPT, unless the writer did.
  for (const [field, text] of Object.entries({ ...typed, TYPE, DPT })) if (text) pane.mask.fill(field, text);
  const name = shortNumber(old.event.number);
  const rest = old.dirty ? `EARLIER EDITS OF ${name} HELD (ALT+H)` : `${name} IS UNCHANGED`;
  pane.line.say("", `NEW CALL, NOT ROUTED YET · ${rest}`, "refused");
  if (!pane.mask.root.contains(document.activeElement)) pane.mask.inputs[TYPE ? "RE" : "TYPE"].focus();
}

/**
 * The line over the writer's form, which says whose call the keys are going to.
 * @param {Pane} pane
 */
export function drawWhoseCall(pane) {
  const [root, event] = [find(".whose", pane.root), pane.draft?.event];
  const state = inDoubt(pane) ? "doubt" : event ? (event.state === "closed" ? "closed" : "routed") : "new";
  const key = (/** @type {string} */ name) => el("kbd", {}, name);
  /** @type {(label: string, name: string, act: (pane: Pane) => void) => HTMLElement} */
  const choice = (label, name, act) => button({ class: "small", tabindex: "-1" }, () => act(pane), label, key(name));
  redraw(root, [state, event?.number, state === "doubt" && event?.form.LOC], () => {
    root.dataset.state = state;
    const [name, next] = [shortNumber(event?.number ?? ""), [key("F8"), "starts the next call."]];
    const people = [key("Alt+P"), "adds a person or vehicle."];
    return {
      new: [key("Ctrl+Enter"), "routes the call. It stays here while you keep asking."],
      routed: [el("b", {}, `You are adding to ${name}.`), key("Ctrl+Enter"), "saves.", ...people, ...next],
      closed: [el("b", {}, `${name} is closed.`), ...next],
      doubt: [
        el("b", {}, "Same call or new?"),
        choice("Same call", "Alt J", sameCall),
        choice("New call", "Alt G", newCall),
        el("span", {}, `${name} is at ${event?.form.LOC.toUpperCase()}`),
      ],
    }[state];
  });
}
