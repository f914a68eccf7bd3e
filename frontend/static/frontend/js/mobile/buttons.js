/**
 * The status head, and the rest of what an officer can send.
 * @import {EventDetail} from "../base/types.js"
 */
import { button, find, redraw } from "../base/dom.js";
import { ask, byName } from "../base/popup.js";
import { refresh } from "../base/screen.js";
import { CHECKS } from "../console/inquiries.js";
import { askMessage } from "../console/messages.js";
import { askAdmin, askPlace } from "../console/unitmenu.js";
import { reference } from "../link/api.js";
import { likelyCodes } from "./clearing.js";
import { send } from "./outbox.js";
import { statusHead } from "./statushead.js";
import { view } from "./view.js";

const car = { press: (/** @type {string} */ command) => send(command) };

/** A tap this soon after the buttons changed was meant for the one that was there before. */
const REACTION_MS = 700;
/** @type {string | undefined} */
let job;
let changedAt = Number.NEGATIVE_INFINITY;

export function drawButtons() {
  const { unit, event } = view;
  if (event) likelyCodes(event);
  const present = unit ? `${event?.number} ${unit.status}` : undefined;
  if (job !== undefined && job !== present) {
    changedAt = performance.now();
    setTimeout(refresh, REACTION_MS + 20);
  }
  job = present;
  const facts = [unit?.id, unit?.status, event?.number, reference.commands.length];
  redraw(find("#statuses"), [facts, event?.beat, event?.type, event?.mir], () => (unit ? statusHead(unit, event) : []));
  redraw(find("#more"), facts, () => (unit ? others(unit.id, event) : []));
  for (const one of document.querySelectorAll(":is(#statuses, #more) button")) {
    one.toggleAttribute("disabled", performance.now() - changedAt < REACTION_MS);
  }
}

/**
 * @param {string} id
 * @param {EventDetail | null} event
 */
function others(id, event) {
  /** @type {(label: string, start: string, questions: Parameters<typeof ask>[0]["questions"]) => HTMLElement | false} */
  const mask = (label, start, questions) => {
    const command = (/** @type {string[]} */ fields) => [start, ...fields].join(".");
    const open = () => ask({ title: label, verb: "Send", questions, command, run: car.press });
    const allowed = reference.commands.some(({ verb }) => verb === start.split(".")[0]);
    return allowed && button("", open, label);
  };
  const type = { label: "Type", options: byName(reference.types) };
  return [
    button("", () => send(`OK.${id}`), "Acknowledge"),
    button("", () => send(`RC.${id}`), "Radio contact"),
    mask("Car stop", `TS.${id}`, [{ label: "Plate" }, { label: "Place" }]),
    button("", () => askPlace(car, id), "I am at…"),
    !event && mask("On view", `OV.${id}`, [type, { label: "Place" }]),
    !event && button("", () => askAdmin(car, id), "Meal, court, other"),
    event && button("", () => send(`M.${id}`), "Case number"),
    mask("Run a plate", "QV", CHECKS.QV),
    mask("Run a name", "QN", CHECKS.QN),
    mask("Run a gun", "QG", CHECKS.QG),
    mask("Run an article", "QA", CHECKS.QA),
    button("", () => askMessage(car), "Message another"),
  ];
}
