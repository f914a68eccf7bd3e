/** Beyond the car's own call: waiting calls, other units, lookouts and its recent calls. */
import { button, el, find, redraw } from "../base/dom.js";
import { ask } from "../base/popup.js";
import { shortNumber, statusWords, typeOf } from "../board/words.js";
import { reference } from "../link/api.js";
import { stamp, timer } from "../link/clock.js";
import { asking } from "./asking.js";
import { send } from "./outbox.js";
import { view } from "./view.js";

const RECENT_MS = 60_000;

/** @type {(text: string) => HTMLElement} */
const note = (text) => el("p", "idle", text);

/**
 * @param {string} title
 * @param {HTMLElement[]} rows
 */
const group = (title, rows) => (rows.length ? [el("h2", {}, title), el("ul", {}, ...rows)] : []);

/** @param {Api.WaitingCall} call */
export const isHeldForUs = (call) => call.held_for === view.unit?.id;

export function drawWaiting() {
  const { around, unit, event, may_take_calls } = view;
  const free = may_take_calls && !event && !unit?.in_trouble && unit?.status !== "out";
  redraw(find("#waiting"), [around?.waiting, around?.more_waiting, unit?.id, free], () => {
    if (!around) return [note("Not known until the server answers.")];
    const { waiting, more_waiting } = around;
    const row = (/** @type {Api.WaitingCall} */ call) => waitingRow(call, free);
    return [
      ...group("Held for you", waiting.filter(isHeldForUs).map(row)),
      ...group(`Waiting in area ${unit?.area}`, waiting.filter((call) => !isHeldForUs(call)).map(row)),
      !waiting.length && note("No call is waiting."),
      more_waiting > 0 && note(`${more_waiting} more are waiting, none of them more urgent.`),
    ];
  });
}

/**
 * @param {Api.WaitingCall} call
 * @param {boolean} free whether the unit could take a call
 */
function waitingRow(call, free) {
  const { number, precedence, type_name, place, held_for } = call;
  const others = held_for && !isHeldForUs(call);
  // The list may have moved as the thumb came down, so the dialog names the call again.
  const take = () =>
    ask({
      title: `Take ${shortNumber(number)} ${typeOf(call)} ${type_name}?`,
      text: place,
      verb: "Take it",
      command: () => `TK.${number}`,
      run: (command) => send(command),
    });
  const what = el(
    "p",
    "what",
    el("b", {}, `${shortNumber(number)} PREC ${precedence}`),
    el("span", call.hazard ? "hazard" : "", type_name, call.hazard && " (hazard)"),
  );
  const where = el("p", "where", !call.verified && el("span", "mark warn", "UNV"), " ", place);
  const age = el("small", {}, "Waiting ", timer(call.routed_at), others && ` · held for ${held_for}`);
  return el(
    "li",
    { "data-precedence": String(precedence) },
    el("div", {}, what, where, age),
    free && !others && button("", take, "Take"),
  );
}

export function drawUnits() {
  const [units, partners] = [view.around?.units, view.event?.units ?? []];
  /** @param {Api.OtherUnit} unit */
  const row = ({ id, status, in_trouble }) =>
    el(
      "li",
      { "data-status": status },
      el("b", {}, id),
      el("span", {}, statusWords(status).name),
      in_trouble && el("span", "mark danger", "IN TROUBLE"),
    );
  redraw(find("#units"), [units, partners], () => {
    if (!units) return [note("Not known until the server answers.")];
    const others = units.filter(({ id }) => !partners.includes(id));
    return [
      ...group("In trouble", others.filter((unit) => unit.in_trouble).map(row)),
      ...group("On your call", units.filter((unit) => !others.includes(unit)).map(row)),
      ...group(`Area ${view.unit?.area}`, others.filter((unit) => !unit.in_trouble).map(row)),
      !units.length && note("No other unit is on duty in your area."),
    ];
  });
}

export function drawLookouts() {
  const lookouts = view.lookouts.toSorted((a, b) => b.id - a.id);
  redraw(find("#lookouts"), lookouts, () => {
    const rows = lookouts.map(({ id, text, at, expires_at, photo }) =>
      el(
        "li",
        {},
        el("small", {}, `Lookout ${id} · ${stamp(at)}`, expires_at && ` until ${stamp(expires_at)}`),
        el("p", {}, text),
        photo && el("img", { src: photo, alt: `The photograph of lookout ${id}`, loading: "lazy" }),
      ),
    );
    return rows.length ? group("Lookouts", rows) : [note("There are no lookouts.")];
  });
}

/** @type {ReturnType<typeof asking<{calls: Api.RecentCall[]}>>} */
const recentFor = asking("field/recent", RECENT_MS);

export function drawRecent() {
  if (!find("#recent").hasAttribute("open")) return;
  const { answer, failed } = recentFor(view.event?.number ?? "");
  const list = find("#recent ul");
  /** @type {(codes: {code: string, name: string}[], code: string) => string} */
  const named = (codes, code) => codes.find((one) => one.code === code)?.name ?? code;
  redraw(list, [answer, failed], () => {
    if (!answer) return [el("li", {}, failed ? "The server does not answer." : "…")];
    if (!answer.calls.length) return [el("li", {}, "You have cleared none in the past 24 hours.")];
    return answer.calls.map((call) => {
      const end = [named(reference.mir, call.mir), named(reference.dispositions, call.disposition)];
      return el(
        "li",
        {},
        el("small", {}, `${stamp(call.dispatched_at)} · ${call.number} ${call.type_name}`),
        el("p", "where", call.place),
        el("small", {}, end.filter(Boolean).join(" · ")),
        call.case_number && el("p", {}, `CASE ${call.case_number}`),
      );
    });
  });
}
