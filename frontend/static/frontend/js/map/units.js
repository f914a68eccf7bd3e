/**
 * Where the board's events and units go on a map, and how a unit is marked.
 * @import {SummaryUnit} from "../base/types.js"
 * @import {BaseMap} from "./basemap.js"
 */
import { feetOrMiles } from "../base/distance.js";
import { tables } from "../base/tables.js";
import { statusWords, troubleWord, unitName } from "../board/words.js";
import { board } from "../link/store.js";
import { fixes, staleness } from "./avl.js";

/**
 * @param {BaseMap | null} map
 * @param {{lon: number | null, lat: number | null} | null | undefined} place
 */
export function groundOf(map, place) {
  const { lon = null, lat = null } = place ?? {};
  return lon === null || lat === null ? undefined : map?.toGround({ lon, lat });
}

/**
 * @param {BaseMap | null} map
 * @param {string | null} number
 */
export const eventGround = (map, number) => groundOf(map, board.events.get(number ?? "")?.location);

/**
 * A unit in trouble is shown where it was last known to be, which may not be where its car is.
 * @param {BaseMap | null} map
 * @param {SummaryUnit} unit
 */
export function unitGround(map, unit) {
  const fix = fixes.byUnit.get(unit.id);
  const known = unit.last_known?.find(({ lat }) => lat !== null);
  return groundOf(map, known && !(fix && known.source === "fix") ? known : fix);
}

/** @param {SummaryUnit} unit */
export function doubt(unit) {
  const fix = fixes.byUnit.get(unit.id);
  if (!fix) return "NO FIX";
  const rough = fix.accuracy && fix.accuracy > 250 ? `±${feetOrMiles(fix.accuracy)}` : "";
  return staleness(fix) || rough;
}

/** @param {SummaryUnit} unit */
export const unitState = (unit) =>
  `${unitName(unit)} ${troubleWord(unit) || statusWords(unit.status).letter}`;

/**
 * @param {BaseMap | null} map
 * @param {SummaryUnit} unit
 */
export const unitMark = (map, unit) => ({
  kind: "unit",
  ground: unitGround(map, unit),
  text: `${unitState(unit)} ${doubt(unit)}`.trim(),
  color: tables.statuses[unit.status]?.color ?? "muted",
  hollow: Boolean(doubt(unit)),
  emergency: Boolean(unit.in_trouble),
  toward: tables.statuses[unit.status]?.on_the_way ? eventGround(map, unit.event) : undefined,
});
