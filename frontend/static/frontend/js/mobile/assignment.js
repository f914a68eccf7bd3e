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
import { goal, navigationLink } from "./goal.js";
import { send } from "./outbox.js";
import { drawParties } from "./parties.js";
import { unread, view } from "./view.js";

export function drawAssignment() {
  const { event, unit, known } = view;
  const root = find("#assignment");
  root.dataset.precedence = String(event?.precedence ?? "");
  const idle = unit ? "No assignment." : "You are in no unit. Ask the dispatcher to log you on.";
  redraw(find(".call", root), [event, known, idle, goal(), unit?.location], () =>
    event ? heading(event) : [known && el("p", "idle", idle)],
  );
  drawLists(find(".lists", root), event);
  drawParties();
  const details = tables.car_fields.filter(({ field }) => event?.form[field]);
  redraw(find(".details", root), event?.form, () =>
    details.flatMap(({ field, label, hazard }) => [
      el("dt", {}, label),
      el("dd", hazard ? "hazard" : "", event?.form[field]),
    ]),
  );
}

/** @param {EventDetail} event */
function heading(event) {
  const { location, precedence, units, case_number, channel } = event;
  const crossing = location?.cross_streets?.join(" and ");
  const flags = flagNames(location?.flags ?? "");
  const others = units.filter((id) => id !== view.unit?.id).join(" ");
  const facts = [
    crossing && `Near ${crossing}`,
    location?.geo,
    others && `With ${others}`,
    channel && `Channel ${channel}`.replaceAll(" ", "\u00a0"),
    case_number && `CASE ${case_number}`,
  ];
  const place = goal();
  const elsewhere = place && place.text !== placeOf(event);
  const own = view.unit?.location?.text;
  const address = [unverifiedMark(event), " ", placeOf(event)];
  return [
    el(
      "p",
      "what",
      el("b", {}, `${shortNumber(event.number)} PREC ${precedence}`),
      el("span", event.hazard ? "hazard" : "", `${typeOf(event)} ${event.type_name}`),
      navigationLink(place),
    ),
    place?.why && destination(place, Boolean(elsewhere && view.unit?.destination?.backing)),
    !place?.why && el("h2", {}, ...address),
    elsewhere && el("p", {}, el("span", "muted", "The call is at "), ...address),
    premiseOf(location) && el("p", {}, premiseOf(location)),
    el("p", "muted", facts.filter(Boolean).join(" · ")),
    flags && el("p", {}, el("span", "mark danger", flags)),
    event.kind !== "admin" && !location?.lists_searched && uncheckedMark(),
    own && ![placeOf(event), place?.text].includes(own) && el("p", "own", `You are at ${own}`),
  ];
}

const uncheckedMark = () => el("p", {}, el("span", "mark warn", "HAZARDS NOT CHECKED"));

/**
 * @param {import("./goal.js").Goal} place
 * @param {boolean} unchecked the lists were searched for the call's address, and not for this one
 */
const destination = ({ why, text, verified }, unchecked) =>
  el(
    "div",
    "destination",
    el("b", {}, why),
    el("h2", {}, !verified && el("span", "mark warn", "UNV"), " ", text),
    unchecked && uncheckedMark(),
  );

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
