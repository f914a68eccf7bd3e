/**
 * Everything that the car sends. Each order keeps its id through retries and reloads, so the
 * server acts on it once, and it stays on the screen until its fate is known.
 * @import {Fields} from "../base/types.js"
 * @import {Order} from "../command/sender.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { button, el, find, redraw } from "../base/dom.js";
import { newId } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { tables } from "../base/tables.js";
import { split } from "../command/grammar.js";
import { forget, Sender, unsettled } from "../command/sender.js";
import { withCase } from "../link/wording.js";
import { view } from "./view.js";

const CONFIRMATION_MS = 5000;
const DOUBLE_TAP_MS = 700;

/** @param {string} command */
const verbOf = (command) => tables.verbs[split(command)[0]];

/**
 * A later status makes the refusal of an earlier one old news. Any other refusal stays until it
 * is dismissed: it holds the officer's words, or a plate that was never checked.
 * @param {Order} order
 */
const isStatus = ({ command }) => verbOf(command)?.sets_status;

/** @type {{order: Order, message: string}[]} */
let refused = [];
let confirmed = { message: "", at: 0 };
/** Those of each answer, newest first, until they are dismissed. @type {string[]} */
let told = [];
let last = { signature: "", at: 0 };

const newSender = () =>
  new Sender({
    prepare: ({ command, key }) => ({ command, key }),
    answered(order, { ok, message, show, hit, lines = [] }) {
      // A hit has a bar of its own, and its text is on the call or in the inbox.
      if (!show && !hit) told = [...new Set([...lines.map(withCase), ...told])];
      if (isStatus(order)) refused = refused.filter((one) => !isStatus(one.order));
      if (ok) confirmed = { message, at: performance.now() };
      else refused.push({ order, message });
    },
    unconfirmed: refresh,
    abandoned: refresh,
  });
/** An emergency never waits behind another order. */
const senders = { emergency: newSender(), ordinary: newSender() };

/** @param {Order} order */
export function submit(order) {
  senders[split(order.command)[0] === "EM" ? "emergency" : "ordinary"].submit(order);
}

const inFlight = () => [...senders.emergency.queue, ...senders.ordinary.queue];

/**
 * @param {string} command
 * @param {Fields} [form]
 * @param {string} [number] the event that the officer had in mind
 */
export function send(command, form, number = view.event?.number) {
  const event = verbOf(command)?.of_event ? number : undefined;
  const body = { command, key: "SEND", event, form };
  const signature = JSON.stringify(body);
  const again = signature === last.signature && performance.now() - last.at < DOUBLE_TAP_MS;
  if (again || inFlight().some((order) => JSON.stringify(order.body) === signature)) return;
  last = { signature, at: performance.now() };
  const given = [...unsettled].find((order) => JSON.stringify(order.body) === signature);
  const id = given?.id ?? newId();
  if (given) forget(given);
  submit({ id, slot: "car", command, key: "SEND", typed: false, at: Date.now(), body, draft: null });
}

/** @param {Order} order */
const nameOf = ({ command, body }) => body?.form?.RE ?? (verbOf(command)?.label || command);

/**
 * @param {string} tone
 * @param {string} head
 * @param {string} text
 * @param {...HTMLElement} buttons
 */
const line = (tone, head, text, ...buttons) =>
  el("p", { "data-tone": tone }, el("span", {}, el("b", {}, head), " ", text), ...buttons);

function drawLines() {
  const root = find("#lines");
  root.hidden = !told.length;
  const dismissLines = () => {
    told = [];
    refresh();
  };
  redraw(root, told, () => [
    countCutOff(el("ul", {}, ...told.map((text) => el("li", {}, text)))),
    button("", dismissLines, "Dismiss"),
  ]);
}

export function drawOutbox() {
  drawLines();
  const stuck = Object.values(senders).flatMap(({ queue, retrying }) => (retrying ? queue : []));
  const going = inFlight().filter((order) => !stuck.includes(order));
  const done = performance.now() - confirmed.at < CONFIRMATION_MS && confirmed.message;
  redraw(find("#outbox"), [stuck, going, [...unsettled], refused, done], () => [
    ...stuck.map((order) => line("bad", "NOT SENT YET", `${nameOf(order)}. Use the radio.`)),
    ...[...unsettled].map((order) =>
      line(
        "bad",
        "NOT SENT",
        nameOf(order),
        button("", () => submit(Object.assign(order, { at: Date.now() })), "Send again"),
        button("", () => forget(order), "Drop"),
      ),
    ),
    ...refused.map((one) =>
      line(
        "bad",
        "REFUSED",
        `${nameOf(one.order)}: ${one.message.slice(1)}`,
        button("", () => dismiss(one.order), "Dismiss"),
      ),
    ),
    ...going.map((order) => line("wait", "SENDING", nameOf(order))),
    done && !going.length && line("good", "✓", done),
  ]);
}

/** @param {Order} order */
function dismiss(order) {
  refused = refused.filter((one) => one.order !== order);
  refresh();
}
