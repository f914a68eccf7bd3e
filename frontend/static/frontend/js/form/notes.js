/**
 * Beside the fields: choices of location, possible duplicates, clashing edits and long fields.
 * @import {Check, EventDetail} from "../base/types.js"
 * @import {Draft} from "./draft.js"
 */
import { button, el, redraw } from "../base/dom.js";
import { stateBadge, unitTag, unverifiedMark } from "../board/rows.js";
import { placeOf, shortNumber, typeOf } from "../board/words.js";
import { timer } from "../link/clock.js";
import { board } from "../link/store.js";
import { earlierLine } from "./premise.js";

/**
 * @param {HTMLElement} root
 * @param {Draft} draft
 * @param {string[]} suggestions
 * @param {Check | null} check
 * @param {NonNullable<Check["phone_earlier"]>} phoned the earlier calls from its telephone
 * @param {{pick: (text: string) => void, display: (number: string) => void,
 *   yield: (field: string) => void}} act
 */
export function drawAdvice(root, draft, suggestions, check, phoned, act) {
  const events = (check?.duplicates ?? []).flatMap((number) => {
    const event = board.events.has(number) && board.detail(number);
    return event ? [event] : [];
  });
  const statuses = events.map((event) => event.units.map((id) => board.units.get(id)?.status));
  const clashes = clashesOf(draft);
  const placeIfElsewhere = (/** @type {(typeof phoned)[number]} */ call) =>
    check?.earlier.some(({ number }) => number === call.number) ? { ...call, place: "(HERE)" } : call;
  redraw(root, [suggestions, events, statuses, clashes, check?.earlier, phoned], () => [
    ...clashes.map(({ field, yours, theirs, told }) =>
      el(
        "p",
        "clash",
        el("b", {}, `${field} WAS CHANGED BY ANOTHER`),
        el("span", {}, "Theirs ", el("q", {}, theirs)),
        el("span", {}, "Yours ", el("q", {}, yours)),
        told && el("span", {}, "Send again to keep yours."),
        button({ class: "small", tabindex: "-1" }, () => act.yield(field), "Take theirs"),
      ),
    ),
    suggestions.length > 0 &&
      el(
        "p",
        "suggestions",
        ...suggestions.map((text, index) =>
          button({ tabindex: "-1" }, () => act.pick(text), el("kbd", {}, `Alt ${index + 1}`), text),
        ),
      ),
    ...events.map((event) =>
      button(
        { class: "duplicate", tabindex: "-1", title: "Display it. What you typed is held." },
        () => act.display(event.number),
        el("b", {}, "POSSIBLE DUPLICATE"),
        stateBadge(event),
        el("span", {}, `${shortNumber(event.number)} ${typeOf(event)}`),
        unverifiedMark(event),
        el("span", {}, placeOf(event)),
        el("span", {}, timer(event.routed_at), " ago"),
        ...event.units.map(unitTag),
      ),
    ),
    // Those that are still open are the possible duplicates.
    earlierLine("EARLIER", check?.earlier.filter((event) => event.closed_as) ?? [], act.display),
    earlierLine("SAME PHONE", phoned.map(placeIfElsewhere), act.display),
  ]);
}

/** @param {Draft} draft */
function clashesOf(draft) {
  const overtaken = draft.overtaken;
  return [...new Set([...Object.keys(draft.conflicts), ...overtaken])].map((field) => ({
    field,
    yours: String(draft.edits[field] ?? draft.conflicts[field].yours),
    theirs: overtaken.includes(field) ? draft.stored(field) : String(draft.conflicts[field].theirs),
    told: !overtaken.includes(field),
  }));
}

/**
 * @param {HTMLElement} root
 * @param {EventDetail | null} event
 * @param {string[]} clipped the fields too long for their boxes, which are given here in full
 */
export function drawLongFields(root, event, clipped) {
  const long = clipped.map((field) => [field, event?.form[field] ?? ""]);
  redraw(root, long, () =>
    long.map(([field, text]) => el("li", "in-full", el("span", "signed", field), " ", text)),
  );
}
