/**
 * What is known of the address: its list text, and the events that were there before.
 * @import {Earlier, EventRow, ListElement} from "../base/types.js"
 */
import { button, el, redraw } from "../base/dom.js";
import { LABELS } from "../board/labels.js";
import { hitTexts, shortNumber, typeOf } from "../board/words.js";
import { local, now } from "../link/clock.js";
import { listsOf } from "../link/lists.js";

const EARLIER_SHOWN = 3;
/** An event of the same watch is told by its time, and an older one by its date. */
const WATCH_MS = 12 * 3600 * 1000;

/**
 * @param {HTMLElement} root
 * @param {EventRow | null} event
 */
export function drawLists(root, event) {
  const lists = event && listsOf(event);
  const hits = event ? hitTexts(event) : [];
  redraw(root, [event?.number, lists, hits], () => {
    const hot = hits.map((text) => el("li", { "data-kind": "hit" }, el("b", {}, "! HIT"), " ", text));
    if (!event || !lists) return hot;
    const pending = lists.failed ? "LIST TEXT COULD NOT BE READ" : "READING LISTS…";
    const entries = lists.elements?.map((element) => listEntry(event.number, element));
    return [...hot, ...(entries ?? [el("li", "pending", pending)])];
  });
}

/**
 * @param {string} number
 * @param {ListElement} element
 */
function listEntry(number, element) {
  const { flag, list, apt, name, reference, details = {}, text, attachments = [] } = element;
  const heading = [
    flag ? `! ${flag} ${list}` : list,
    `EVENT ${shortNumber(number)}`,
    apt && `APT ${apt}`,
  ];
  const until = element.expires_at && local(element.expires_at);
  const facts = [
    name,
    reference,
    ...Object.entries(details).map(([label, value]) => `${label} ${value}`),
    until && `until ${until.date} ${until.minutes}`,
  ];
  return el(
    "li",
    { "data-flag": flag, "data-kind": element.kind },
    el("b", {}, heading.filter(Boolean).join(" · ")),
    " ",
    text && el("span", "text", text, " "),
    el("span", "muted", facts.filter(Boolean).join(" · ")),
    ...attachments.map((file) => {
      const href = `/api/v1/events/${number}/attachments/${file.id}`;
      return el("a", { href, target: "_blank", tabindex: "-1" }, file.name);
    }),
  );
}

/**
 * @param {string} label
 * @param {(Earlier & {place?: string})[]} earlier
 * @param {(number: string) => void} display
 */
export function earlierLine(label, earlier, display) {
  // A hazard or a weapon outranks a more recent parking call.
  const worst = earlier.toSorted((a, b) => Number(isWarning(b)) - Number(isWarning(a)));
  return (
    earlier.length > 0 &&
    el(
      "p",
      "earlier-events",
      el("i", { title: LABELS[label] ?? "" }, label),
      ...worst.slice(0, EARLIER_SHOWN).map((event) => {
        const recent = now() - Date.parse(event.routed_at) < WATCH_MS;
        const words = [local(event.routed_at)[recent ? "minutes" : "date"], typeOf(event)];
        const attributes = {
          class: isWarning(event) ? "warning" : "",
          tabindex: "-1",
          title: `${event.number} ${event.closed_as || "open"} ${event.mir}${event.disposition} ${event.place ?? ""}`,
        };
        return button(attributes, () => display(event.number), [...words, event.wpn, event.place].join(" "));
      }),
      el("kbd", { title: "List them all" }, "Alt 9"),
    )
  );
}

/** @param {Earlier} event */
const isWarning = (event) => event.hazard || Boolean(event.wpn);
