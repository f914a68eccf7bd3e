/**
 * Decides when the console sounds: at once for something new, then every five seconds.
 * @import {Tone} from "./sound.js"
 */
import { commandsUnits } from "../base/page.js";
import {
  emergencies,
  overdueUnits,
  ownEvents,
  summaryEvents,
  unreadHits,
  unreadMessages,
} from "../board/select.js";
import { link, linkShown } from "../link/socket.js";
import { board } from "../link/store.js";
import { play } from "./sound.js";

const REPEAT_MS = 5000;

/** @type {Set<string>} */
let known = new Set();
let soundedAt = Number.NEGATIVE_INFINITY;

/**
 * Most pressing first.
 * @returns {{key: string, tone: Tone, repeats: boolean}[]}
 */
function causes() {
  const own = ownEvents();
  /** @type {(tone: Tone, key: string, repeats?: boolean) => ReturnType<typeof causes>[0]} */
  const cause = (tone, key, repeats = true) => ({ key: `${tone} ${key}`, tone, repeats });
  return [
    ...(commandsUnits ? emergencies() : []).map((unit) => cause("emergency", unit.id)),
    ...unreadHits().map(({ command }) => cause("hit", command)),
    ...summaryEvents()
      .filter((event) => event.precedence === 0)
      .map((event) => cause("critical", event.number, event.state === "queued")),
    ...(link.state === "lost" || link.state === "signed-out" || linkShown() === "stalled"
      ? [cause("alert", "link", false)]
      : []),
    ...own.filter((event) => event.alert).map((event) => cause("alert", `${event.number} ${event.alert}`)),
    ...overdueUnits().map((unit) => cause("overdue", unit.id)),
    ...own.filter((event) => event.overdue).map((event) => cause("overdue", event.number)),
    ...[...board.alerts.keys()].map((id) => cause("alert", `alert ${id}`, false)),
    ...unreadMessages().map(({ id, urgent }) => cause(urgent ? "alert" : "queue", `mail ${id}`)),
    ...own.filter((event) => event.state === "queued").map((event) => cause("queue", event.number)),
  ];
}

export function callAttention() {
  const present = causes();
  const due = performance.now() - soundedAt > REPEAT_MS - 250;
  const cause = present.find(({ key, repeats }) => !known.has(key) || (repeats && due));
  known = new Set(present.map(({ key }) => key));
  if (!cause) return;
  soundedAt = performance.now();
  play(cause.tone);
}
