/**
 * The timelines of the events on the screen. They are held in memory only, and never come over the
 * socket, because each reader gets a timeline of their own.
 * @import {EventDetail, EventRow, TimelineEntry} from "../base/types.js"
 */
import { refresh } from "../base/screen.js";
import { request } from "./api.js";
import { board } from "./store.js";

/** Some lines, such as an inquiry's, change no row that would prompt a request. */
const POLL_MS = 3000;
const MOST_HELD = 20;

/**
 * @typedef {object} Held
 * @property {readonly TimelineEntry[]} entries
 * @property {number | null} seq how far the journal has been read; null before the first answer
 * @property {unknown} mark the state of the event's rows at the last request
 * @property {number} askedAt
 * @property {boolean} asking
 * @property {boolean} failed
 */
/** @type {Map<string, Held>} */
const held = new Map();

/**
 * After a promotion or a restore, entries may have been taken back.
 * @param {string} number
 */
const keyOf = (number) => `${board.snapshots} ${number}`;

/**
 * The entries known so far, oldest first. Call it at each drawing, which keeps them current. The
 * array is a new one only when it has changed.
 * @param {EventRow | EventDetail} event
 * @returns {readonly TimelineEntry[]}
 */
export function timelineOf(event) {
  const key = keyOf(event.number);
  const known = held.get(key) ?? {
    entries: [],
    seq: null,
    mark: null,
    askedAt: Number.NEGATIVE_INFINITY,
    asking: false,
    failed: false,
  };
  held.delete(key);
  held.set(key, known);
  for (const old of [...held.keys()].slice(0, -MOST_HELD)) held.delete(old);
  const mark = markOf(event);
  const due = performance.now() - known.askedAt > POLL_MS || (mark !== known.mark && !known.failed);
  if (due && !known.asking) {
    known.mark = mark;
    ask(event, known);
  }
  return known.entries;
}

/**
 * Whether the entries can be trusted to be whole. Unless it is `current`, a screen should say so,
 * and show the remarks that came with the event.
 * @param {EventRow | EventDetail} event
 * @returns {"reading" | "current" | "failed"}
 */
export function timelineState({ number }) {
  const known = held.get(keyOf(number));
  if (known?.failed) return "failed";
  return known && known.seq !== null ? "current" : "reading";
}

/**
 * Changes when a row does that may have a line in the timeline.
 * @param {EventRow | EventDetail} event
 */
function markOf(event) {
  // A car has no board, and is sent its event anew for each change that concerns it.
  if (board.seq === null) return "assignments" in event ? event.assignments : event.version;
  const names = "units" in event ? event.units : [];
  const mail = [...board.messages.values()].filter(
    ({ from, to }) => names.includes(from) || names.includes(to),
  );
  const units = names.map((name) => board.units.get(name));
  return JSON.stringify([event.version, units, mail.map(({ id }) => id)]);
}

/**
 * @param {EventRow | EventDetail} event
 * @param {Held} known
 */
async function ask({ number }, known) {
  known.asking = true;
  const after = known.seq === null ? "" : `?after=${known.seq}`;
  const { status, data } = await request(`events/${number}/timeline${after}`);
  known.asking = false;
  known.askedAt = performance.now();
  known.failed = status !== 200 || !data;
  if (!known.failed && data.seq < (known.seq ?? 0)) {
    held.delete(keyOf(number));
  } else if (!known.failed) {
    known.seq = data.seq;
    // A paper card, or a duplicate's remarks, bring lines that belong before those already here.
    if (data.entries.length) known.entries = [...known.entries, ...data.entries].sort(byTime);
  }
  refresh();
}

/** @type {(a: TimelineEntry, b: TimelineEntry) => number} */
const byTime = (a, b) => Date.parse(a.at) - Date.parse(b.at);
