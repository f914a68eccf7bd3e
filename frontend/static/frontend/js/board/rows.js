/**
 * The rows of the event and unit summaries.
 * @import {EventRow, SummaryEvent, SummaryUnit} from "../base/types.js"
 */
import { el, redraw, unchanged } from "../base/dom.js";
import { local, timer } from "../link/clock.js";
import { board } from "../link/store.js";
import {
  flagsOf,
  isUnverified,
  placeInFull,
  ownPlace,
  placeOf,
  premiseOf,
  shortNumber,
  statusWords,
  troubleWord,
  typeOf,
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
  row.title = [event.type_name, placeInFull(event), alert, units.join(" ")].filter(Boolean).join(" · ");
  const waiting = state === "queued" || state === "waiting";
  redraw(row, [event, statuses, board.settings], () => [
    stateBadge(event),
    el("span", "time", local(event.routed_at).minutes),
    el("span", "number", shortNumber(number)),
    el("span", event.hazard ? "type hazard" : "type", typeOf(event)),
    el(
      "span",
      "where",
      Boolean(event.hits?.length) && el("span", "mark danger", "HIT"),
      event.warning && el("span", "mark due", `TELL ${event.warning.split(" ")[0]}`),
      alert && el("span", "mark alert", "NEW"),
      event.overdue && overdueMark(),
      unverifiedMark(event),
      el("span", "place", placeOf(event) || event.type_name),
      flagsOf(event) && el("span", "mark danger", flagsOf(event)),
      el("span", "premise", premiseOf(event.location)),
    ),
    el(
      "span",
      "tail",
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
  if (unchanged(row, [unit, event])) return;
  Object.assign(row.dataset, { unit: unit.id, status: unit.status });
  row.toggleAttribute("data-overdue", unit.overdue);
  const unlisted = unit.unlisted.length ? `Not on file: ${unit.unlisted.join(", ")}` : "";
  const officers = `Officers ${unit.officers.join(", ")}`;
  row.title = [event && placeInFull(event), officers, unlisted].filter(Boolean).join(" · ");
  const away = ownPlace(unit) === unit.place ? "" : ownPlace(unit);
  redraw(row, [unit, event?.version], () => [
    el("span", "unit-id", unitName(unit)),
    el("span", "status", statusWords(unit.status).name),
    timer(unit.status_at),
    el("span", "number", shortNumber(unit.event ?? "")),
    el("span", event?.hazard ? "type hazard" : "type", unit.type),
    el(
      "span",
      "where",
      troubleWord(unit) && el("span", "mark danger", troubleWord(unit)),
      unit.overdue && overdueMark(),
      ...(away
        ? [el("span", { class: "mark", title: "The unit's own location" }, "AT"), el("span", "place", away)]
        : [
            event && unverifiedMark(event),
            el("span", "place", unit.place || event?.type_name),
            el("span", "premise", premiseOf(event?.location)),
          ]),
    ),
    el("span", "area", unit.area),
  ]);
}
