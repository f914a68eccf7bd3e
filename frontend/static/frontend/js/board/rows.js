/**
 * The rows of the event and unit summaries.
 * @import {EventRow, SummaryEvent, SummaryUnit} from "../base/types.js"
 */
import { el, redraw, unchanged } from "../base/dom.js";
import { local, timer } from "../link/clock.js";
import { board } from "../link/store.js";
import { holds } from "./select.js";
import {
  PRECEDENCES,
  boardType,
  flagNames,
  flagsOf,
  isUnverified,
  placeInFull,
  ownPlace,
  placeOf,
  premiseOf,
  shortNumber,
  statusWords,
  troubleWord,
  unitName,
} from "./words.js";

/**
 * State letter and precedence, as in `Q/2`.
 * @param {EventRow} event
 */
export function stateBadge({ state, precedence }) {
  const attributes = {
    class: "badge",
    "data-state": state,
    "data-precedence": String(precedence),
    title: `${state}, precedence ${precedence}`,
  };
  return el("span", attributes, `${state[0].toUpperCase()}/${precedence}`);
}

/** @param {EventRow} event */
export const unverifiedMark = (event) =>
  isUnverified(event) && el("span", { class: "mark warn", title: "Location not verified" }, "UNV");

export const overdueMark = () => el("span", { class: "mark due", title: "Overdue" }, "DUE");

/**
 * A plain fact that is no warning, such as a hold or a channel.
 * @param {string | false | null | undefined} text
 */
const aside = (text) => Boolean(text) && el("span", "aside", text);

/** @param {EventRow} event */
const typeCell = (event) =>
  el("span", { class: event.hazard ? "type hazard" : "type", "data-kind": event.kind }, boardType(event));

/** @param {string} id */
export function unitTag(id) {
  const status = board.units.get(id)?.status ?? "";
  const { letter, name } = statusWords(status);
  const attributes = { class: "unit-tag", "data-status": status, title: name };
  return el("span", attributes, id, el("small", {}, letter));
}

/**
 * @param {HTMLElement} row
 * @param {SummaryEvent} event
 */
export function drawEventRow(row, event) {
  const { number, state, precedence, alert, units } = event;
  const statuses = units.map((id) => board.units.get(id)?.status);
  if (unchanged(row, [event, board.settings, ...statuses])) return;
  Object.assign(row.dataset, { event: number, state, precedence });
  row.toggleAttribute("data-alert", Boolean(alert));
  row.toggleAttribute("data-overdue", event.overdue);
  row.title = [
    `${event.type_name}${event.hazard ? ", with a hazard" : ""}`,
    `${state}, precedence ${precedence} ${PRECEDENCES[precedence] ?? ""}`.trim(),
    placeInFull(event),
    isUnverified(event) && "Location not verified",
    flagNames(event.location?.flags ?? ""),
    alert,
    event.held_for && `Held for ${event.held_for}`,
    event.channel && `Radio channel ${event.channel}`,
    units.join(" "),
    `Area ${event.area}`,
  ]
    .filter(Boolean)
    .join(" · ");
  const waiting = state === "queued" || state === "waiting";
  redraw(row, [event, statuses, board.settings], () => [
    stateBadge(event),
    el("span", "time", local(event.routed_at).minutes),
    el("span", "number", shortNumber(number)),
    typeCell(event),
    el(
      "span",
      "where",
      Boolean(event.hits?.length) && el("span", "mark danger", "HIT"),
      event.warning && el("span", "mark due", `TELL ${event.warning.split(" ")[0]}`),
      alert && el("span", "mark alert", "NEW"),
      event.overdue && overdueMark(),
      unverifiedMark(event),
      el("span", "place", placeOf(event)),
      flagsOf(event) && el("span", "mark danger", flagsOf(event)),
      aside(event.channel),
      el("span", "premise", premiseOf(event.location)),
    ),
    el(
      "span",
      "tail",
      aside(event.held_for && `FOR ${event.held_for}`),
      ...units.slice(0, 2).map(unitTag),
      units.length > 2 && `+${units.length - 2}`,
      waiting && timer(event.routed_at),
    ),
    el("span", "area", event.area),
  ]);
}

/**
 * @param {HTMLElement} row
 * @param {SummaryUnit} unit
 */
export function drawUnitRow(row, unit) {
  const event = board.events.get(unit.event ?? "");
  const held = holds()[unit.id];
  if (unchanged(row, [unit, event, held])) return;
  Object.assign(row.dataset, { unit: unit.id, status: unit.status });
  row.toggleAttribute("data-overdue", unit.overdue);
  const unlisted = unit.unlisted.length ? `Not on file: ${unit.unlisted.join(", ")}` : "";
  const officers = `Officers ${unit.officers.join(", ")}`;
  const going = unit.destination?.text;
  const visiting = Boolean(event) && event?.area !== unit.area;
  row.title = [
    event && `${event.type_name} ${placeInFull(event)}`,
    going && `Destination ${going}`,
    held && `Held for it: ${held}`,
    unit.channel && `Radio channel ${unit.channel}`,
    officers,
    unlisted,
    visiting ? `Of area ${unit.area}, on an event of area ${event?.area}` : `Area ${unit.area}`,
  ]
    .filter(Boolean)
    .join(" · ");
  const away = ownPlace(unit) === unit.place ? "" : ownPlace(unit);
  // A unit in trouble is wanted where it is, and not where it was going.
  const bound = going && !unit.in_trouble && !(away && Date.parse(unit.location?.at ?? "") > Date.parse(unit.destination?.at ?? ""));
  const [word, elsewhere] = bound && going !== away ? ["TO", going] : ["AT", away];
  redraw(row, [unit, event?.version, held], () => [
    el("span", "unit-id", unitName(unit)),
    el("span", "status", statusWords(unit.status).name),
    timer(unit.status_at),
    el("span", "number", shortNumber(unit.event ?? "")),
    event ? typeCell(event) : el("span", "type", unit.type),
    el(
      "span",
      "where",
      troubleWord(unit) && el("span", "mark danger", troubleWord(unit)),
      unit.overdue && overdueMark(),
      elsewhere ? el("span", "mark", word) : event && unverifiedMark(event),
      el("span", "place", elsewhere || unit.place),
      // The row is narrow, and where the unit is matters more than what it does next.
      aside(held && !elsewhere && !unit.in_trouble && `NEXT ${held}`),
      aside(unit.channel),
      !elsewhere && el("span", "premise", premiseOf(event?.location)),
    ),
    el("span", visiting ? "area visiting" : "area", unit.area),
  ]);
}
