/** Menus and small dialogs. Each choice is a command, and shows the line that it will run. */
import { countCutOff } from "./cutoff.js";
import { button, el, setText } from "./dom.js";

/** @typedef {{label: string, command?: string, act: () => void}} MenuItem */

/**
 * Those that are open, each with the line that has been typed into its boxes, if any.
 * @type {Map<HTMLDialogElement, () => string>}
 */
const open = new Map();
let anchoredAt = new DOMRect();

/** Whether a dialog is open that must keep every key, as the one for signing in must. */
export const isBarred = () =>
  [...document.querySelectorAll("dialog")].some((dialog) => dialog.open && !open.has(dialog));

export const hasPopup = () => [...open.keys()].some((dialog) => dialog.open);

/** Close them all. @returns {string} the command that was being typed into one, if any */
export function dismiss() {
  const showing = [...open].filter(([dialog]) => dialog.open);
  for (const [dialog] of showing) dialog.close();
  // Chromium gives the focus back by itself, but leaves the caret behind in the dialog.
  const focused = document.activeElement;
  if (showing.length && focused instanceof HTMLElement) {
    focused.blur();
    focused.focus();
  }
  return showing.map(([, typed]) => typed()).find(Boolean) ?? "";
}

/**
 * @param {HTMLDialogElement} dialog
 * @param {() => string} [typed]
 * @returns {() => void} closes it at once, so that the focus can go elsewhere
 */
export function present(dialog, typed = () => "") {
  open.set(dialog, typed);
  document.body.append(dialog);
  dialog.addEventListener("close", () => {
    dialog.remove();
    open.delete(dialog);
  });
  dialog.showModal();
  return () => dialog.close();
}

/**
 * @param {HTMLElement} anchor
 * @param {string} title
 * @param {(MenuItem | false | null | undefined)[]} items
 */
export function openMenu(anchor, title, items) {
  const buttons = items.flatMap((item) => {
    if (!item) return [];
    const choose = () => {
      close();
      item.act();
    };
    return button({ role: "menuitem" }, choose, el("span", {}, item.label), el("kbd", {}, item.command));
  });
  const list = el("div", { role: "menu", "aria-label": title, tabindex: "-1" }, ...buttons);
  const menu = el("dialog", "menu", el("h2", {}, title), list);
  const close = present(countCutOff(menu, "button"));
  // No item is chosen until the operator chooses one.
  list.focus();
  menu.addEventListener("click", (event) => {
    if (event.target === menu && event.detail < 2) close();
  });
  menu.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.repeat) event.preventDefault();
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const at = buttons.findIndex((one) => one === document.activeElement);
    buttons.at(at < 0 ? Math.min(step, 0) : (at + step) % buttons.length)?.focus();
  });
  // A row may have been redrawn since the menu before this one was opened on it.
  if (anchor.isConnected) anchoredAt = anchor.getBoundingClientRect();
  const { left, top, bottom } = anchoredAt;
  const fitsBelow = bottom + menu.offsetHeight + 8 < innerHeight;
  menu.style.left = `${Math.max(4, Math.min(left, innerWidth - menu.offsetWidth - 8))}px`;
  menu.style.top = `${fitsBelow ? bottom + 2 : Math.max(4, top - menu.offsetHeight - 2)}px`;
}

/**
 * An item that opens a further menu in this one's place.
 * @param {Parameters<typeof openMenu>[0]} anchor
 * @param {string} label
 * @param {string} title
 * @param {Parameters<typeof openMenu>[2]} items
 * @returns {MenuItem | false}
 */
export const submenu = (anchor, label, title, items) =>
  items.some(Boolean) && { label, command: "▸", act: () => openMenu(anchor, title, items) };

/**
 * @typedef {object} Question
 * @property {string} label
 * @property {[value: string, label: string][]} [options] makes it a list to choose from
 * @property {string} [value]
 * @property {boolean} [optional]
 */

/**
 * @param {object} form
 * @param {string} form.title
 * @param {string} form.verb the label of its button
 * @param {string} [form.text]
 * @param {Question[]} [form.questions]
 * @param {(answers: string[]) => string} [form.command]
 * @param {(command: string) => void} form.run
 */
export function ask({ title, verb, text, questions = [], command = () => "", run }) {
  const controls = questions.map(controlFor);
  // A stop typed in a name, as in ST. JOHN, would push the rest into the wrong fields.
  const answers = () =>
    controls.map(({ value }, at) => (at < controls.length - 1 ? value.replaceAll(".", "") : value));
  const line = () => command(answers().map((text) => text.trim())).replace(/\.+$/, "");
  const preview = el("output", "preview", line().toUpperCase());
  const form = el(
    "form",
    {},
    el("h2", {}, title),
    text && el("p", "quoted", text),
    ...questions.map(({ label, optional }, index) =>
      el("label", {}, el("span", {}, label, optional && el("i", {}, " optional")), controls[index]),
    ),
    el(
      "footer",
      {},
      preview,
      button("", () => close(), "Cancel"),
      el("button", "primary", verb),
    ),
  );
  const written = () =>
    controls.some((one, at) => one.type === "text" && one.value !== (questions[at].value ?? ""));
  const dialog = el("dialog", { class: "ask", "aria-label": title }, form);
  const close = present(dialog, () => (written() ? line() : ""));
  // The Enter that chose the menu's item may still be held down.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.repeat) event.preventDefault();
  });
  form.addEventListener("input", () => setText(preview, line().toUpperCase()));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    close();
    run(line());
  });
}

/**
 * A dialog whose answers are the remaining fields of a command, in order.
 * @param {{press: (command: string) => void}} pane
 * @param {string} title
 * @param {string} verb the label of its button
 * @param {string} start
 * @param {Question[]} questions
 */
export function askFields(pane, title, verb, start, questions) {
  const command = (/** @type {string[]} */ answers) => [start, ...answers].join(".");
  ask({ title, verb, questions, command, run: (line) => pane.press(line) });
}

/** @param {Question} question */
function controlFor({ options, value = "", optional }) {
  const choices = options?.map(([code, label]) => el("option", { value: code }, label));
  const control = choices ? el("select", {}, ...choices) : el("input", { autocomplete: "off" });
  control.value = value;
  control.required = !optional;
  return control;
}

/**
 * @param {{code: string, name: string}[]} codes
 * @returns {[string, string][]}
 */
export const byName = (codes) => codes.map(({ code, name }) => [code, `${code}  ${name}`]);
