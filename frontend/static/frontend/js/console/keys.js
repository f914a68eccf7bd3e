/**
 * The function keys and their bar. F5, F6, F7 and F10 to F12 are the browser's, and the Alt
 * letters avoid those that make accents on a Mac.
 * @import {Pane} from "./pane.js"
 */
import { button, el, find } from "../base/dom.js";
import { RELOAD_NOTE } from "../offline/pagecopy.js";

/** @typedef {{key: string, letter: string, label: string, act: () => void}} FunctionKey */

/** @type {FunctionKey[]} */
let bound = [];

/** The keys that the bar does not show, to follow the list of commands. */
export function keyHelp() {
  const rows = [
    ["Esc", "go to the command line; from there, close a listing"],
    ["PgDn, PgUp", "scroll a listing"],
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
    if (event.isComposing || document.querySelector("dialog[open]")) return;
    const act = actionFor(event, active(), keys);
    if (!act) return;
    event.preventDefault();
    if (!event.repeat) act();
  });
}

/**
 * @param {KeyboardEvent} event
 * @param {Pane} pane
 * @param {FunctionKey[]} keys
 */
function actionFor(event, pane, keys) {
  const control = event.ctrlKey || event.metaKey;
  if (event.key === "Enter" && control) {
    return () => pane.draft && pane.press(pane.draft.event ? "UP" : "R");
  }
  // AltGr, which types letters, arrives as Ctrl with Alt.
  if (control) return undefined;
  if (event.altKey) {
    const digit = /^Digit([1-5])$/.exec(event.code)?.[1];
    if (digit) return () => pane.draft && pane.mask.pickSuggestion(Number(digit) - 1);
    // On a Mac, Option changes the letter, and only the key's place is left to go by.
    const typed = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3);
    return keys.find(({ letter }) => letter === typed)?.act;
  }
  if (event.key === "Escape") {
    return () => {
      if (document.activeElement === pane.line.input) pane.closeListing();
      pane.line.focus();
    };
  }
  if (event.target === pane.line.input && !event.shiftKey) {
    // Past the heading's buttons, where a remark would be typed into nothing.
    const field = pane.draft && Object.values(pane.mask.inputs).find(({ readOnly }) => !readOnly);
    if (event.key === "Tab" && field) return () => field.focus();
    const pages = { PageDown: 0.9, PageUp: -0.9 }[event.key];
    const listing = pane.root.querySelector(".listing :is(pre, .rows)");
    if (pages && listing) return () => listing.scrollBy(0, pages * listing.clientHeight);
  }
  if (event.key.length === 1 && document.activeElement === document.body) pane.line.focus();
  return keys.find(({ key }) => key === event.key)?.act;
}
