/**
 * The call and the messages, as the car reads them.
 * @import {EventDetail, Message} from "../base/types.js"
 */
import { button, el, find, redraw } from "../base/dom.js";
import { tables } from "../base/tables.js";
import { unverifiedMark } from "../board/rows.js";
import { flagNames, placeOf, premiseOf, shortNumber, typeOf } from "../board/words.js";
import { drawLists } from "../form/premise.js";
import { local } from "../link/clock.js";
import { send } from "./outbox.js";
import { unread, view } from "./view.js";

export function drawAssignment() {
  const { event, unit, known } = view;
  const root = find("#assignment");
  root.dataset.precedence = String(event?.precedence ?? "");
  const idle = unit ? "No assignment." : "You are in no unit. Ask the dispatcher to log you on.";
  redraw(find(".call", root), [event, known, idle], () =>
    event ? heading(event) : [known && el("p", "idle", idle)],
  );
  drawLists(find(".lists", root), event);
  const details = tables.car_fields.filter(({ field }) => event?.form[field]);
  redraw(find(".details", root), event?.form, () =>
    details.flatMap(({ field, label, hazard }) => [
      el("dt", {}, label),
      el("dd", hazard ? "hazard" : "", event?.form[field]),
    ]),
  );
  const remarks = event?.remarks.toReversed() ?? [];
  redraw(find(".remarks", root), remarks, () =>
    remarks.map(({ at, position, author, text }) =>
      el("li", {}, el("small", {}, `${local(at).minutes} ${position || author} `), text),
    ),
  );
}

/** @param {EventDetail} event */
function heading(event) {
  const { location, precedence, units, case_number } = event;
  const crossing = location?.cross_streets?.join(" and ");
  const flags = flagNames(location?.flags ?? "");
  const others = units.filter((id) => id !== view.unit?.id).join(" ");
  const facts = [
    crossing && `Near ${crossing}`,
    location?.geo,
    others && `With ${others}`,
    case_number && `CASE ${case_number}`,
  ];
  const unchecked = event.kind !== "admin" && !location?.lists_searched;
  return [
    el(
      "p",
      "what",
      el("b", {}, `${shortNumber(event.number)} PREC ${precedence}`),
      el("span", event.hazard ? "hazard" : "", `${typeOf(event)} ${event.type_name}`),
    ),
    el("h2", {}, unverifiedMark(event), " ", placeOf(event)),
    premiseOf(location) && el("p", {}, premiseOf(location)),
    el("p", "muted", facts.filter(Boolean).join(" · ")),
    flags && el("p", {}, el("span", "mark danger", flags)),
    unchecked && el("p", {}, el("span", "mark warn", "HAZARDS NOT CHECKED")),
  ];
}

export function drawMessages() {
  const fresh = unread();
  redraw(find("#inbox"), fresh, () =>
    fresh.map((message) => {
      const entry = messageEntry(message);
      entry.append(button("", () => send(`RM.${message.id}`), "Read"));
      return entry;
    }),
  );
  const earlier = view.messages.filter((message) => !fresh.includes(message));
  redraw(find("#log"), earlier, () => earlier.map(messageEntry));
}

/** @param {Message} message */
function messageEntry({ from, to, text, sent_at, delivered_at, read_at, lapsed, urgent }) {
  const mark = read_at ? "read" : lapsed ? "never read" : delivered_at ? "delivered" : "sent";
  const way = from === view.unit?.id ? `to ${to} · ${mark}` : `from ${from}`;
  return el(
    "li",
    urgent ? "urgent" : "",
    el("p", {}, el("small", {}, `${local(sent_at).minutes} ${way}`), text),
  );
}
