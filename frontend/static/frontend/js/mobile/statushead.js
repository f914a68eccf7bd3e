/**
 * The status head: the three likely steps from the present status, and the rest one tap away.
 * @import {EventDetail, Unit} from "../base/types.js"
 */
import { button, el } from "../base/dom.js";
import { present } from "../base/popup.js";
import { tables } from "../base/tables.js";
import { OFF_EVENT, ON_EVENT, statusWords } from "../board/words.js";
import { askOdometer, askStaging, askTransport } from "../console/unitmenu.js";
import { askClearingCode } from "./clearing.js";
import { send } from "./outbox.js";

/**
 * @param {Unit} unit
 * @param {EventDetail | null} event
 */
export function statusHead(unit, event) {
  const step = stepsOf(unit, event);
  if (!event) return OFF_EVENT.map((name) => step(name));
  const downtime = event.kind === "admin" && event.type !== "990";
  const carrying = ["transporting", "at_destination"].includes(unit.status);
  const usual = tables.statuses[unit.status]?.likely ?? [];
  const likely = downtime && unit.status !== "transporting" ? ["back"] : usual;
  const all = downtime ? ["transporting", "at_destination", "back"] : [...ON_EVENT, "clear", "backup"];
  const rest = all.filter((name) => !likely.includes(name) && (carrying || name !== "at_destination"));
  const offerRest = () => {
    const choices = el("div", "steps", ...rest.map((name) => step(name, () => close())));
    const cancel = button({ autofocus: "" }, () => close(), "Cancel");
    const title = "Other statuses";
    const form = el("form", {}, el("h2", {}, title), choices, cancel);
    const close = present(el("dialog", { class: "ask", "aria-label": title }, form));
  };
  return [...likely.map((name) => step(name)), button("other", offerRest, "Other")];
}

/**
 * @param {Unit} unit
 * @param {EventDetail | null} event
 * @returns {(name: string, first?: () => void) => HTMLElement} makes a step's button
 */
function stepsOf({ id, status }, event) {
  // The event may change while a dialog is open.
  const car = { press: (/** @type {string} */ command) => send(command, undefined, event?.number) };
  /** @type {Record<string, [label: string, act: () => void] | false | undefined>} */
  const special = {
    staged: status === "staged" && ["Staged", () => askStaging(car, id)],
    transporting: [status === "transporting" ? "Change destination" : "Transport", () => askTransport(car, id)],
    at_destination: ["At destination", () => askOdometer(car, id)],
    clear: ["Clear…", () => event && askClearingCode(car, id, event)],
    backup: ["Clear as backup", () => car.press(`C.${id}.X`)],
    back: ["Clear: back in service", () => car.press(`C.${id}`)],
  };
  return (name, first) => {
    const words = statusWords(name);
    const [label, act] = special[name] || [words.name, () => car.press(`${words.letter}.${id}`)];
    const isStatus = ON_EVENT.includes(name) || OFF_EVENT.includes(name);
    const pressed = String(name === status && name !== "transporting");
    const press = () => {
      first?.();
      act();
    };
    return button(isStatus ? { "data-status": name, "aria-pressed": pressed } : "", press, label);
  };
}
