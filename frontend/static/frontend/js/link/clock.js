/**
 * The agency's time. The browser's zone is never consulted, and its clock only by a page opened
 * without the server, which corrects it by the difference last measured.
 */
import { el, setText } from "../base/dom.js";
import { fromCopy } from "../base/page.js";
import { note, recall } from "../base/storage.js";

const SKEW = "cadweb:skew";
const SKEW_STEP_MS = 500;

let skew = Number(recall(SKEW));
const opened = fromCopy ? Date.now() + skew : Date.parse(document.body.dataset.now ?? "");
let offset = opened - performance.now();
let zone = "";
let format = formatFor("UTC");

/** @param {string} timeZone */
function formatFor(timeZone) {
  return new Intl.DateTimeFormat("en-US", {
    timeZone,
    hourCycle: "h23",
    year: "numeric",
    month: "short",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
    second: "2-digit",
    timeZoneName: "short",
  });
}

/** @param {string} timeZone */
export function setZone(timeZone) {
  if (timeZone === zone) return;
  zone = timeZone;
  try {
    format = formatFor(timeZone);
  } catch {
    // A zone newer than the browser: the header then says UTC, and is true.
    format = formatFor("UTC");
  }
}
setZone(document.body.dataset.zone ?? "UTC");

/** @param {string} serverTime */
export function setClock(serverTime) {
  offset = Date.parse(serverTime) - performance.now();
  const measured = Date.parse(serverTime) - Date.now();
  if (Math.abs(measured - skew) < SKEW_STEP_MS) return;
  skew = measured;
  note(SKEW, String(skew));
}

export const now = () => offset + performance.now();

/** @param {string | number} when */
export function local(when) {
  const parts = format.formatToParts(new Date(when)).map((part) => [part.type, part.value]);
  const { year, month, day, hour, minute, second, timeZoneName } = Object.fromEntries(parts);
  return {
    year,
    date: `${month} ${day}`.toUpperCase(),
    minutes: `${hour}:${minute}`,
    seconds: `${hour}:${minute}:${second}`,
    zone: timeZoneName,
  };
}

/**
 * The time of day, with the date unless it is today's.
 * @param {string} when
 */
export function stamp(when) {
  const { date, minutes } = local(when);
  return date === local(now()).date ? minutes : `${date} ${minutes}`;
}

/**
 * `4:07` under an hour, then `1h04`, so that neither reads as the other.
 * @param {string} since
 */
function elapsed(since) {
  const seconds = Math.max(0, Math.floor((now() - Date.parse(since)) / 1000));
  const two = (/** @type {number} */ n) => String(Math.floor(n) % 60).padStart(2, "0");
  if (seconds < 3600) return `${Math.floor(seconds / 60)}:${two(seconds)}`;
  if (seconds < 100 * 3600) return `${Math.floor(seconds / 3600)}h${two(seconds / 60)}`;
  return `${Math.floor(seconds / 86400)}d`;
}

/**
 * An elapsed time that `runTimers` keeps counting.
 * @param {string} since
 */
export const timer = (since) => el("span", { class: "timer", "data-since": since }, elapsed(since));

let timersAt = 0;

/** All together, as the clock's second turns: a full board has a thousand. */
export function runTimers() {
  const second = Math.floor(now() / 1000);
  if (second === timersAt) return;
  timersAt = second;
  for (const node of document.querySelectorAll("span[data-since]")) {
    if (node instanceof HTMLElement) setText(node, elapsed(node.dataset.since ?? ""));
  }
}
