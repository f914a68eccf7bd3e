/**
 * Beside the fields: choices of location, possible duplicates, clashing edits and the remarks.
 * @import {Check, EventDetail} from "../base/types.js"
 * @import {Draft} from "./draft.js"
 */
import { button, el, redraw, unchanged } from "../base/dom.js";
import { stateBadge, unitTag, unverifiedMark } from "../board/rows.js";
import { placeOf, shortNumber, typeOf } from "../board/words.js";
import { stamp, timer } from "../link/clock.js";
import { board } from "../link/store.js";
import { earlierLine } from "./premise.js";

const LINES_KEPT = 5;
/** In characters. They err toward more lines, and spare a measuring of the text. */
const [SIGNATURE, SHORTEST_LINE] = [18, 30];

/** Lists of remarks in which someone has gone back to read, and is left there. */
const scrolledBack = new WeakSet();

/**
 * @param {HTMLElement} root
 * @param {Draft} draft
 * @param {string[]} suggestions
 * @param {Check | null} check
 * @param {{pick: (text: string) => void, display: (number: string) => void,
 *   yield: (field: string) => void}} act
 */
export function drawAdvice(root, draft, suggestions, check, act) {
  const events = (check?.duplicates ?? []).flatMap((number) => {
    const event = board.events.has(number) && board.detail(number);
    return event ? [event] : [];
  });
  const statuses = events.map((event) => event.units.map((id) => board.units.get(id)?.status));
  const clashes = clashesOf(draft);
  redraw(root, [suggestions, events, statuses, clashes, check?.earlier], () => [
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
    earlierLine(check?.earlier ?? [], act.display),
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
export function drawRemarks(root, event, clipped) {
  const long = clipped.map((field) => [field, event?.form[field] ?? ""]);
  const remarks = event?.remarks ?? [];
  // After a restore, an id may stand for another remark.
  const said = remarks.flatMap(({ id, text }) => [id, text]);
  if (unchanged(root, [event?.number, ...said, ...long.flat()])) return;
  if (root.dataset.of !== (event?.number ?? "")) scrolledBack.delete(root);
  const top = root.scrollTop;
  root.dataset.of = event?.number ?? "";
  const lines = [...long.map(([, text]) => text), ...remarks.map(({ text }) => text)]
    .flatMap((text) => text.split("\n"))
    .reduce((sum, { length }) => sum + Math.ceil((length + SIGNATURE) / SHORTEST_LINE), 0);
  root.style.setProperty("--lines", String(Math.min(lines, LINES_KEPT)));
  root.replaceChildren(
    ...long.map(([field, text]) => el("li", "in-full", el("span", "signed", field), " ", text)),
    ...remarks.map((remark) =>
      el(
        "li",
        {},
        el("span", "signed", `${stamp(remark.at)} ${signature(remark)}`),
        " ",
        el("span", "text", remark.text),
      ),
    ),
  );
  root.scrollTop = scrolledBack.has(root) ? top : root.scrollHeight;
}

/**
 * Keep the newest remark in sight when flags or duplicates take some of its room.
 * @param {HTMLElement} root
 */
export function followNewest(root) {
  let top = 0;
  root.addEventListener("scroll", () => {
    if (root.scrollHeight - root.scrollTop - root.clientHeight < 8) scrolledBack.delete(root);
    else if (root.scrollTop < top && root.matches(":hover, :focus")) scrolledBack.add(root);
    top = root.scrollTop;
  });
  new ResizeObserver(() => {
    if (!scrolledBack.has(root)) root.scrollTop = root.scrollHeight;
  }).observe(root);
}

/** @param {{position: string, author: string}} remark an officer's has no position */
function signature({ position, author }) {
  return [position, author].filter(Boolean).join("/");
}
