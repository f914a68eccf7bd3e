/** Where the unit is going, and the link that hands that place to the device's own navigation. */
import { el } from "../base/dom.js";
import { isUnverified, placeOf } from "../board/words.js";
import { view } from "./view.js";

/**
 * @typedef {object} Goal
 * @property {string} why empty if the place is simply the event's
 * @property {string} text
 * @property {boolean} verified
 * @property {{lat: number, lon: number} | null} point
 */

/** @param {{lat?: number | null, lon?: number | null}} place */
const pointOf = ({ lat = null, lon = null }) => (lat === null || lon === null ? null : { lat, lon });

/** @returns {Goal | null} */
export function goal() {
  const { unit, event } = view;
  if (!event) return null;
  const going = unit?.destination;
  const carrying = unit?.status === "transporting" ? "Transporting to" : "At destination";
  const why = going ? (going.backing ? `Back up ${going.backing} at` : carrying) : "";
  if (going?.text) return { why, text: going.text, verified: going.lat !== null, point: pointOf(going) };
  const point = pointOf(event.location ?? {});
  return { why, text: placeOf(event), verified: !isUnverified(event), point };
}

/**
 * A place that is not on the map is handed over as text, for the device to look up.
 * @param {Goal | null} place
 */
export function navigationLink(place) {
  if (!place?.text) return null;
  const { point, text } = place;
  const where = point ? `${point.lat},${point.lon}` : encodeURIComponent(text);
  const apple = /iPhone|iPad|Macintosh/.test(navigator.userAgent);
  const href = apple ? `maps://?${point ? "daddr" : "q"}=${where}` : `geo:0,0?q=${where}`;
  // In this window, a browser with no such application would leave the page.
  const attributes = { class: "navigate", href, target: "_blank", rel: "noreferrer" };
  return el("a", attributes, point ? "Navigate" : "Look it up");
}
