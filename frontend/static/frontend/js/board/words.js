/**
 * How the room writes things.
 * @import {EventRow, Place, Unit} from "../base/types.js"
 */
import { tables } from "../base/tables.js";

const { statuses } = tables;

/** The statuses that a unit can take, in their usual order. */
export const ON_EVENT = Object.keys(statuses).filter((status) => statuses[status]?.on_event);
export const OFF_EVENT = Object.keys(statuses).filter((status) => statuses[status]?.off_event);

export const PRECEDENCES = ["Critical", "Urgent", "Immediate", "Prompt", "As available"];

/** @param {string} status */
export const statusWords = (status) => statuses[status] ?? { letter: "?", name: status };

/** @param {string} number */
export const shortNumber = (number) => number.slice(-4);

/** @param {Unit} unit */
export const unitName = (unit) => (unit.officers.length > 1 ? `${unit.id}*` : unit.id);

/** @param {Pick<EventRow, "type" | "hazard">} event */
export const typeOf = (event) => event.type + (event.hazard ? "*" : "");

/**
 * The type as a board shows it. Nobody need know the administrative codes by heart.
 * @param {EventRow} event
 */
export const boardType = (event) =>
  event.kind === "admin" && event.type_name ? typeOf({ ...event, type: event.type_name.toUpperCase() }) : typeOf(event);

/**
 * An administrative event's place, such as a courtroom, is not expected to be in the geofile.
 * @param {EventRow} event
 */
export const isUnverified = (event) =>
  event.kind !== "admin" && event.location?.status !== "verified";

/** @param {EventRow} event */
export function placeOf({ location, form }) {
  if (location?.status !== "verified") return form.LOC ?? "";
  return location.apt ? `${location.label} #${location.apt}` : location.label;
}

/**
 * The name of the firm or place and the use of the structure, less what is said already.
 * @param {Place | null | undefined} location
 */
export function premiseOf(location) {
  const name = location?.place === location?.label ? "" : location?.place;
  const use = ` ${location?.place} `.includes(` ${location?.use} `) ? "" : location?.use;
  return [name, use].filter(Boolean).join(" · ");
}

/** @param {EventRow} event */
export const placeInFull = (event) =>
  [placeOf(event), premiseOf(event.location)].filter(Boolean).join(" · ");

/** @param {EventRow} event */
export const flagsOf = ({ location }) =>
  [location?.advice && "STAGE ", location?.flags.replaceAll("-", "")].join("").trim();

/** @type {Record<string, string>} */
const FLAGS = {
  W: "WARRANT",
  M: "MEDICAL",
  G: "GUN",
  E: "CONTACT",
  C: "OFFICER HAZARD",
  S: "SEX REG",
  N: "NARCOTICS",
  H: "HAZMAT",
};

/** @param {string} flags */
export const flagNames = (flags) => [...flags].flatMap((flag) => FLAGS[flag] ?? []).join(", ");

/** More would crowd the header. */
const MOST_NAMED = 3;

/** @param {string[]} names */
export const fewAreas = (names) =>
  names.length > MOST_NAMED ? `${names.length} AREAS` : names.join(" ");

/** @param {EventRow} event */
export const hasUnreadHit = ({ alert }) => alert.startsWith("HIT");

/**
 * What the hot list says of the event's plates. It is empty for those who get only the bare word.
 * @param {EventRow} event
 */
export const hitTexts = ({ hits = [] }) => hits.filter((text) => text !== "HIT");

/** @param {Unit} unit */
export const troubleWord = ({ emergency_at, in_trouble }) =>
  emergency_at ? "EMERGENCY" : in_trouble ? "IN TROUBLE" : "";

/**
 * Where the unit itself is, if that is known apart from its event.
 * @param {Unit} unit
 */
export const ownPlace = ({ last_known, location }) => last_known?.[0]?.text ?? location?.text ?? "";
