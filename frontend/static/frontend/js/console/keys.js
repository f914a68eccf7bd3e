/**
 * The function keys and their bar. F5, F6, F7 and F10 to F12 are the browser's, and the Alt
 * letters avoid those that make accents on a Mac.
 * @import {Pane} from "./pane.js"
 */
import { button, el, find } from "../base/dom.js";
import { dismiss, hasPopup, isBarred } from "../base/popup.js";
import { RELOAD_NOTE } from "../offline/pagecopy.js";

/** @typedef {{key: string, letter: string, label: string, act: () => void}} FunctionKey */

/** @type {FunctionKey[]} */
let bound = [];

/** The keys that the bar does not show, to follow the list of commands. */
export function keyHelp() {
  const rows = [
    ["Esc", "go to the command line; from there, close a listing"],
    ["PgDn, PgUp", "scroll a listing or the timeline"],
    ["Ctrl+Enter", "route a new call, or save the displayed event"],
    ["Alt+1 to Alt+5", "take a suggested location"],
    ...bound.filter(({ key }) => !key).map(({ letter, label }) => [`Alt+${letter}`, label]),
    ["Ctrl+P", "print the board"],
  ];
  return ["", ...rows.map(([key, does]) => `${key.padEnd(16)}${does}`), "", RELOAD_NOTE];
}

/**
 * @param {() => Pane} active
 * @param {FunctionKey[]} keys those with no `key` have only their Alt letter, and no button
 */
export function bindKeys(active, keys) {
  bound = keys;
  const buttons = keys
    .filter(({ key }) => key)
    .map(({ key, letter, label, act }) =>
      button(
        { "aria-keyshortcuts": `${key} Alt+${letter}`, title: `${label}: ${key} or Alt+${letter}` },
        act,
        el("kbd", {}, key),
        label,
        el("small", {}, `Alt ${letter}`),
      ),
    );
  find("#keys").append(...buttons);

  addEventListener("keydown", (event) => {
    if (event.isComposing || isBarred()) return;
    const pane = active();
    if (isText(event)) return steerText(event, pane);
    const act = functionKey(event, keys) ?? (!hasPopup() && actionFor(event, pane));
    if (!act) return;
    event.preventDefault();
    if (event.repeat) return;
    closePopups(pane);
    act();
  });
  addEventListener("focusin", () => (sought = ""));
}

/** What was being typed into a dialog is not lost with it. @param {Pane} pane */
function closePopups(pane) {
  const unsent = dismiss();
  if (!unsent) return;
  pane.line.remember(unsent);
  pane.line.restore(unsent);
}

/** AltGr, which types letters, arrives as Ctrl with Alt. @param {KeyboardEvent} event */
const isText = ({ key, ctrlKey, altKey, metaKey }) =>
  key.length === 1 && !metaKey && ctrlKey === altKey;

/** What has been typed on a dialog's list of choices. */
let sought = "";

/**
 * Typing goes to the command line, unless the caret is in a box or it spells one of a list's choices.
 * @param {KeyboardEvent} event
 * @param {Pane} pane
 */
function steerText({ key }, pane) {
  const focused = document.activeElement;
  if (focused?.matches("textarea, input:not([type=checkbox])")) return;
  let before = "";
  if (focused instanceof HTMLSelectElement) {
    before = sought;
    sought += key.toUpperCase();
    const spelled = [...focused.options].some(({ text }) => text.toUpperCase().startsWith(sought));
    // No verb starts with a digit, so that is only a mistyped code.
    if (spelled || /^[\d ]/.test(sought)) return;
  } else if (key === " " && (hasPopup() || focused !== document.body)) return;
  closePopups(pane);
  pane.line.focus();
  if (before) pane.line.input.value = before;
}

/**
 * @param {KeyboardEvent} event
 * @param {FunctionKey[]} keys
 */
function functionKey({ key, code, altKey, ctrlKey, metaKey }, keys) {
  if (ctrlKey || metaKey) return undefined;
  if (!altKey) return keys.find((one) => one.key === key)?.act;
  // On a Mac, Option changes the letter, and only the key's place is left to go by.
  const typed = /^[a-z]$/i.test(key) ? key.toUpperCase() : code.replace(/^(Key|Digit)/, "");
  return keys.find(({ letter }) => letter === typed)?.act;
}

/**
 * @param {KeyboardEvent} event
 * @param {Pane} pane
 */
function actionFor(event, pane) {
  const control = event.ctrlKey || event.metaKey;
  if (event.key === "Enter" && control) {
    return () => pane.submit();
  }
  if (control) return undefined;
  if (event.altKey) {
    const digit = /^Digit([1-5])$/.exec(event.code)?.[1];
    return digit ? () => pane.draft && pane.mask.pickSuggestion(Number(digit) - 1) : undefined;
  }
  if (event.key === "Escape") {
    return () => {
      if (document.activeElement === pane.line.input) pane.closeListing();
      pane.line.focus();
    };
  }
  if (event.target === pane.line.input && !event.shiftKey) {
    // Past the heading's buttons, where a remark would be typed into nothing.
    const { inputs } = pane.mask;
    // On a routed call a writer wants the remark, and must not be put over its address.
    const order = pane.keepsCalls && pane.draft?.event ? [inputs.RE] : Object.values(inputs);
    const field = pane.draft && order.find(({ readOnly }) => !readOnly);
    if (event.key === "Tab" && field) return () => field.focus();
    const pages = { PageDown: 0.9, PageUp: -0.9 }[event.key];
    const listing = pane.root.querySelector(".listing :is(pre, .rows)");
    if (pages && listing) return () => listing.scrollBy(0, pages * listing.clientHeight);
    if (pages && pane.draft?.event) return () => pane.mask.story.page(pages);
  }
  return undefined;
}
