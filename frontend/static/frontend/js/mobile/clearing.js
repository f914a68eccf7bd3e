/**
 * Choosing a clearing code by its name.
 * @import {EventDetail} from "../base/types.js"
 */
import { button, el, setText } from "../base/dom.js";
import { present } from "../base/popup.js";
import { shortNumber } from "../board/words.js";
import { reference } from "../link/api.js";
import { asking } from "./asking.js";

/** @type {ReturnType<typeof asking<{mir: string[]}>>} */
const codesFor = asking("field/codes");

/**
 * Asked for as soon as the car has the event, so that the list never sorts itself under a thumb.
 * @param {EventDetail} event
 */
export const likelyCodes = ({ number, type, mir }) =>
  codesFor(`${number} ${type} ${mir}`).answer?.mir ?? [];

/**
 * The codes with every typed word in their number, their name or their group's name.
 * @param {string} typed
 */
function matching(typed) {
  const words = typed.toLowerCase().split(/[\s,]+/);
  return reference.mir.filter(({ code, name, heading }) => {
    const group = reference.mir.find((one) => one.heading && one.code === `${code.slice(0, 2)}0`);
    const text = `${code} ${name} ${group?.name ?? ""}`.toLowerCase();
    return !heading && words.every((word) => text.includes(word));
  });
}

/**
 * @param {{press: (command: string) => void}} car
 * @param {string} id
 * @param {EventDetail} event
 */
export function askClearingCode(car, id, event) {
  const likely = likelyCodes(event);
  const search = el("input", {
    type: "search",
    autocomplete: "off",
    placeholder: "Search the codes by name",
    "aria-label": "Search the codes by name",
  });
  // With the focus here, a phone's keyboard does not cover the likely codes.
  const list = el("div", { class: "codes", role: "radiogroup", tabindex: "-1", autofocus: "" });
  list.ariaLabel = "What it was";
  const outcomes = reference.dispositions.filter(({ code }) => code !== "X");
  const disposition = el(
    "select",
    { required: "", "aria-label": "Disposition" },
    el("option", { value: "" }, "Disposition…"),
    ...outcomes.map(({ code, name, issues_case }) =>
      el("option", { value: code }, issues_case ? `${name} (case number)` : name),
    ),
  );
  const beat = el("input", { autocomplete: "off", "aria-label": "Beat" });
  beat.placeholder = event.beat ? `Beat ${event.beat}` : "Beat";
  const preview = el("output", "preview");
  const chosen = () => list.querySelector("input:checked")?.getAttribute("value") ?? "";
  const line = () => `C.${id}.${chosen()}${disposition.value}.${beat.value.trim()}`.replace(/\.+$/, "");

  function drawCodes() {
    const [found, kept] = [matching(search.value), chosen()];
    const first = likely.flatMap((code) => found.filter((one) => one.code === code));
    const rows = [...new Set([...first, ...found])].map(({ code, name }) => {
      const radio = el("input", { type: "radio", name: "mir", value: code, required: "" });
      radio.checked = code === kept;
      return el("label", likely.includes(code) ? "likely" : "", radio, name, el("small", {}, code));
    });
    search.setCustomValidity(rows.length ? "" : "No code has that name.");
    list.replaceChildren(...(rows.length ? rows : [el("p", "idle", search.validationMessage)]));
    list.scrollTop = 0;
  }

  const finish = (/** @type {string} */ command) => {
    close();
    car.press(command);
  };
  const title = `Clear from ${shortNumber(event.number)} ${event.type_name}`;
  const form = el(
    "form",
    "clearing",
    el("h2", {}, title),
    search,
    list,
    el("div", "outcome", disposition, beat),
    el(
      "footer",
      {},
      preview,
      button("", () => close(), "Cancel"),
      button("", () => finish(`C.${id}.X`), "Clear as backup"),
      el("button", "primary", "Clear"),
    ),
  );
  drawCodes();
  search.addEventListener("input", drawCodes);
  search.addEventListener("keydown", (press) => {
    if (press.key !== "Enter") return;
    press.preventDefault();
    list.querySelector("input")?.focus();
  });
  form.addEventListener("input", () => setText(preview, line().toUpperCase()));
  form.addEventListener("submit", (submitted) => {
    submitted.preventDefault();
    finish(line());
  });
  const close = present(el("dialog", { class: "ask", "aria-label": title }, form));
}
