/**
 * Each unit's last fix, asked for every few seconds while the page can be seen.
 * @typedef {{unit: string, lat: number, lon: number, at: string, accuracy: number | null}} Fix
 */
import { pause } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { request } from "../link/api.js";
import { now } from "../link/clock.js";

const POLL_MS = 2000;
const IDLE_MS = 500;
const LATE_MS = 7000;

export const fixes = {
  /** @type {Map<string, Fix>} */
  byUnit: new Map(),
  heardAt: now(),
  freshSeconds: 60,
  /** The geofile's revision. @type {string | null} */
  geofile: null,
};

export const fixesLate = () => now() - fixes.heardAt > LATE_MS;

/**
 * By the clock, so that a fix goes stale even when the server is silent.
 * @param {Fix} fix
 * @returns {string} its age if it is stale, or nothing
 */
export function staleness(fix) {
  const seconds = (now() - Date.parse(fix.at)) / 1000;
  if (seconds <= fixes.freshSeconds) return "";
  const minutes = Math.floor(seconds / 60);
  return minutes < 120 ? `${minutes} MIN OLD` : `${Math.floor(minutes / 60)} H OLD`;
}

/** A page that has no use for them at present does not ask. */
export async function followFixes(everyMs = POLL_MS, wanted = () => true) {
  for (let asked = true; ; await pause(asked ? everyMs : IDLE_MS)) {
    asked = !document.hidden && wanted();
    if (!asked) continue;
    const { status, data } = await request("positions");
    if (status !== 200) continue;
    fixes.byUnit = new Map(data.positions.map((/** @type {Fix} */ fix) => [fix.unit, fix]));
    fixes.heardAt = now();
    fixes.freshSeconds = data.fresh_seconds;
    fixes.geofile = data.geofile;
    refresh();
  }
}
