/**
 * The bars over the top of a screen: emergencies, units that are still in trouble, and hits.
 * @import {SummaryUnit} from "../base/types.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { button, el, find, redraw } from "../base/dom.js";
import { timer } from "../link/clock.js";
import { inTrouble, unreadHits } from "./select.js";
import { shortNumber } from "./words.js";

for (const bar of ["#emergency", "#trouble"]) countCutOff(find(bar));

const SOURCES = { location: "REPORTED", fix: "GPS", event: "EVENT" };

/**
 * Where a unit in trouble was last known to be, with the source and the age of each place.
 * @param {SummaryUnit} unit
 * @param {number} [most]
 */
export function lastKnown({ last_known = [], place }, most = 1) {
  if (!last_known.length) return [el("span", "place", place || "PLACE UNKNOWN")];
  return last_known
    .slice(0, most)
    .flatMap(({ text, source, at }, index) => [
      el("span", { class: index ? "place other" : "place", title: text }, text),
      el("small", "source", `${SOURCES[source]} `, timer(at), " AGO"),
    ]);
}

/** @param {((command: string) => void) | null} send null where it cannot be acknowledged */
export function drawEmergencies(send) {
  const units = inTrouble();
  const sounding = units.filter((unit) => unit.emergency_at);
  const silenced = units.filter((unit) => !unit.emergency_at);
  // Side by side, the bar has room for no more than who and where.
  const alone = units.length === 1;
  document.body.toggleAttribute("data-emergency", sounding.length > 0);
  drawBar("#emergency", sounding, [alone, Boolean(send)], (unit) => [
    el("b", {}, `EMERGENCY ${unit.id}`),
    ...lastKnown(unit, alone ? 2 : 1),
    alone && unit.event && el("small", "source", `ON ${shortNumber(unit.event)} ${unit.type}`),
    send &&
      button("", () => send(`AK.${unit.id}`), "Acknowledge", alone && el("kbd", {}, `AK.${unit.id}`)),
  ]);
  // It has no button, because a second click on Acknowledge must not end the emergency.
  drawBar("#trouble", silenced, [alone, Boolean(send)], (unit) => [
    el("b", {}, `${unit.id} IN TROUBLE`),
    ...lastKnown(unit),
    alone && send && el("small", "source", `EO.${unit.id} WHEN OVER`),
  ]);
}

/** @param {(command: string) => void} send */
export function drawHits(send) {
  const hits = unreadHits();
  // One at a time, so that hits never squeeze an emergency.
  drawBar("#hits", hits.slice(0, 1), hits.length, ({ text, command }) => [
    el("b", { class: "place", title: text }, text),
    hits.length > 1 && el("small", "source", `+${hits.length - 1} MORE`),
    button("", () => send(command), "Read", el("kbd", {}, command)),
  ]);
}

/**
 * @template Item
 * @param {string} selector
 * @param {Item[]} items
 * @param {unknown} facts whatever else its parts depend on
 * @param {(item: Item) => import("../base/dom.js").Child[]} parts
 */
function drawBar(selector, items, facts, parts) {
  const root = find(selector);
  root.hidden = !items.length;
  redraw(root, [items, facts], () => items.map((item) => el("span", {}, ...parts(item))));
}
