/**
 * What each position sees of the board, and in what order.
 * @import {EventRow, SummaryEvent, SummaryUnit} from "../base/types.js"
 */
import { unchanged } from "../base/dom.js";
import { me } from "../base/page.js";
import { board, derived } from "../link/store.js";
import { boardType, hasUnreadHit, hitTexts, placeOf, shortNumber } from "./words.js";

export const naturally = new Intl.Collator("en", { numeric: true }).compare;

export const allAreas = () => [...board.areas.values()].sort((a, b) => naturally(a.name, b.name));

export const heldAreas = () => allAreas().filter((area) => area.operator?.username === me.username);

/** The names of the areas held, and of those that they cover. */
export function ownAreas() {
  const held = heldAreas().map((area) => area.name);
  const covered = allAreas().filter((area) => area.covered_by.some((by) => held.includes(by)));
  return new Set([...held, ...covered.map((area) => area.name)]);
}

/** @param {EventRow} event */
export const mayEdit = (event) =>
  event.state !== "closed" && (me.role === "supervisor" || ownAreas().has(event.area));

/** Any telephone position may add to an open call's form. @param {EventRow} event */
export const mayAmend = (event) =>
  mayEdit(event) ||
  (event.state !== "closed" && event.kind !== "admin" && heldAreas().some(({ kind }) => kind === "phone"));

const openAssignments = derived(() =>
  [...board.assignments.values()].filter((row) => !row.ended_at).sort((a, b) => a.id - b.id),
);

/** @type {WeakMap<object, any>} */
const summaries = new WeakMap();

/**
 * The same object for as long as the row and what it draws on are the same.
 * @template T
 * @param {object} row
 * @param {unknown[]} drawsOn
 * @param {() => T} summarize
 * @returns {T}
 */
function summaryOf(row, drawsOn, summarize) {
  if (!unchanged(row, drawsOn)) summaries.set(row, summarize());
  return summaries.get(row);
}

/**
 * Every open event, in the order of the event summary.
 * @type {() => readonly SummaryEvent[]}
 */
export const allEvents = derived(() => {
  /** @type {Map<string, string[]>} */
  const assigned = new Map();
  for (const { event, unit } of openAssignments()) {
    assigned.set(event, [...(assigned.get(event) ?? []), unit]);
  }
  const sent = (/** @type {EventRow} */ event) => Number(event.state === "dispatched");
  return [...board.events.values()]
    .map((event) => {
      const units = assigned.get(event.number) ?? [];
      return summaryOf(event, units, () => ({ ...event, units }));
    })
    .sort(
      // Event numbers are of one width, and so need no collator.
      (a, b) => sent(a) - sent(b) || a.precedence - b.precedence || (a.number < b.number ? -1 : 1),
    );
});

/** One's own events and, at a radio or chief position, every one of precedence 0. */
export const summaryEvents = derived(() => {
  const own = ownAreas();
  const onRadio = heldAreas().some((area) => area.kind !== "phone");
  return allEvents().filter((event) => own.has(event.area) || (onRadio && event.precedence === 0));
});

export const ownEvents = derived(() => {
  const own = ownAreas();
  return [...board.events.values()].filter((event) => own.has(event.area));
});

/** Collating is slow, and units come and go far less often than they change. */
function unitsInOrder() {
  const { units } = board;
  const ids = [...units.keys()];
  return summaryOf(units, ids, () => [...ids].sort(naturally)).flatMap((id) => units.get(id) ?? []);
}

/** @type {() => readonly SummaryUnit[]} */
export const allUnits = derived(() => {
  const assigned = new Map(openAssignments().map((row) => [row.unit, row.event]));
  return unitsInOrder().map((unit) => {
    const event = board.events.get(assigned.get(unit.id) ?? "");
    return summaryOf(unit, [event], () => ({
      ...unit,
      event: event?.number ?? null,
      type: event ? boardType(event) : "",
      place: event ? placeOf(event) : "",
    }));
  });
});

/** One's own units, and others' that are on one's own events. The chief has none, and sees all. */
export const summaryUnits = derived(() => {
  const own = ownAreas();
  const chief = heldAreas().some((area) => area.kind === "chief");
  const onOwnEvent = (/** @type {SummaryUnit} */ { event }) => own.has(board.events.get(event ?? "")?.area ?? "");
  return allUnits().filter((unit) => chief || own.has(unit.area) || onOwnEvent(unit));
});

/** The four digits of the events that are held for each unit. */
export const holds = derived(() => {
  /** @type {Record<string, string | undefined>} */
  const held = {};
  for (const { held_for: unit, number } of allEvents()) {
    if (unit) held[unit] = [held[unit], shortNumber(number)].filter(Boolean).join(" ");
  }
  return held;
});

/**
 * The command that brings an event to the screen: one's own queued call is called up.
 * @param {string} number
 */
export function displayCommand(number) {
  const event = board.events.get(number);
  const callUp = event?.state === "queued" && ownAreas().has(event.area);
  return `${callUp ? "Q" : "EN"}.${typedNumber(number)}`;
}

/** How many open events end in each four digits. */
const endings = derived(() => {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const digits of [...board.events.keys()].map(shortNumber)) {
    counts.set(digits, (counts.get(digits) ?? 0) + 1);
  }
  return counts;
});

/**
 * The four digits that an operator would type, or the whole number where those will not do.
 * @param {string} number
 */
export function typedNumber(number) {
  const digits = shortNumber(number);
  return board.events.has(number) && endings().get(digits) === 1 ? digits : number;
}

export function unreadMessages() {
  const own = ownAreas();
  return [...board.messages.values()].filter((message) => own.has(message.to));
}

/** The units whose emergency nobody has acknowledged, oldest first. */
export function emergencies() {
  return allUnits()
    .filter((unit) => unit.emergency_at)
    .sort((a, b) => naturally(a.emergency_at ?? "", b.emergency_at ?? ""));
}

/** The units whose emergency is not over. Those that are still sounding come first. */
export const inTrouble = () => [
  ...emergencies(),
  ...allUnits().filter((unit) => unit.in_trouble && !unit.emergency_at),
];

/** The hits that wait for this operator: answers to record checks, and plates on events. */
export function unreadHits() {
  return [
    ...unreadMessages()
      .filter(({ hit }) => hit)
      .map(({ id, hit }) => ({ text: hit, command: `RM.${id}` })),
    ...ownEvents()
      .filter(hasUnreadHit)
      .map((event) => ({
        text: `HIT ON ${shortNumber(event.number)}: ${hitTexts(event)[0] ?? placeOf(event)}`,
        command: displayCommand(event.number),
      })),
  ];
}

export function overdueUnits() {
  const own = ownAreas();
  return [...board.units.values()].filter((unit) => unit.overdue && own.has(unit.area));
}
