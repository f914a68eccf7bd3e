/**
 * Checks the location on a form, and shows what is known of it.
 * @import {Check, Place} from "../base/types.js"
 * @import {Draft} from "./draft.js"
 */
import { button, el, find, redraw, setText } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { LABELS } from "../board/labels.js";
import { flagNames, premiseOf } from "../board/words.js";
import { checkCall } from "../link/api.js";
import { link } from "../link/socket.js";
import { board } from "../link/store.js";

export const LOCATION_FIELDS = ["LOC", "XST", "DPT", "CITY", "BEAT"];
const RETRY_MS = 3000;
const NEAR_DEGREES = 0.005;

/** @type {Record<string, string>} */
const KINDS = {
  address: "ADDR.",
  range: "RANGE",
  block: "BLOCK",
  intersection: "CORNER",
  place: "PLACE",
};

export class Verdict {
  /** The answer for exactly what the form now holds, else null. @type {Check | null} */
  check = null;
  /** @type {Place | null} */
  place = null;
  /** The telephone number that `check` tells of, if the form still has it. */
  phone = "";
  #checkedPhone = "";
  #subject = "";
  #question = "";
  #failed = false;

  /**
   * @param {HTMLElement} root
   * @param {(command: string) => void} press
   */
  constructor(root, press) {
    this.press = press;
    this.badge = find(".verdict", root);
    this.facts = find(".facts", root);
    this.showsLists = Boolean(root.querySelector(".lists"));
  }

  /**
   * @param {Draft} draft
   * @param {boolean} typing whether a location field is being typed in
   * @param {string} phone the telephone number, as it was when its field was last left
   */
  update(draft, typing, phone) {
    const filled = LOCATION_FIELDS.map((field) => [field, draft.value(field).trim()]);
    const form = Object.fromEntries(filled.filter(([, text]) => text));
    const changes = draft.changes;
    // A beat that came from the old address must not decide the area of a corrected one.
    if (!("BEAT" in changes) && "LOC" in changes) delete form.BEAT;
    const number = draft.event?.number ?? null;
    const subject = JSON.stringify([form, number]);
    if (subject !== this.#subject) {
      this.#subject = subject;
      this.#question = "";
      this.#failed = false;
      this.check = null;
    }
    // A new or moved event close by may be the same incident from another caller.
    const here = this.check?.location ?? draft.event?.location;
    const near = [...board.events.values()].filter((event) => isNear(event.location, here));
    const places = near.map((event) => event.number + event.form.LOC + event.lists_version);
    const question = subject + link.state + places.join() + phone;
    const due = (form.LOC || phone) && !typing && question !== this.#question;
    if (due) this.#ask(question, { ...form, PHN: phone }, number);
    this.phone = phone && phone === this.#checkedPhone ? phone : "";

    const edited = LOCATION_FIELDS.some((field) => field in changes);
    this.place = draft.event && !edited ? draft.event.location : (this.check?.location ?? null);
    if (!form.LOC || !this.place?.status) this.place = null;
    this.#draw(draft, Boolean(form.LOC));
  }

  /**
   * @param {string} question
   * @param {Record<string, string>} form
   * @param {string | null} number
   */
  async #ask(question, form, number) {
    this.#question = question;
    const check = await checkCall(form, number);
    if (question !== this.#question) return;
    this.#failed = !check;
    this.check = check ?? this.check;
    if (check) this.#checkedPhone = form.PHN;
    refresh();
    if (check) return;
    setTimeout(() => {
      if (question === this.#question) this.#question = "";
    }, RETRY_MS);
  }

  /**
   * @param {Draft} draft
   * @param {boolean} filled
   */
  #draw(draft, filled) {
    const { place, check } = this;
    const [status, words] = badgeFor(place, filled, this.#failed);
    this.badge.dataset.status = status;
    setText(this.badge, words);
    const moved = Boolean(draft.event) && "LOC" in draft.changes;
    const beat = moved && !("BEAT" in draft.changes) ? "" : draft.value("BEAT");
    const listed = this.showsLists && Boolean(draft.event) && !moved;
    redraw(this.facts, [place, check?.area, check?.prior, beat, draft.event?.area, listed], () =>
      place ? factLines(place, check, beat, draft.event?.area, listed, this.press) : [],
    );
  }
}

/**
 * A generous guess, which only decides whether to ask the server again.
 * @param {Place | null | undefined} a
 * @param {Place | null | undefined} b
 */
function isNear(a, b) {
  if (!a || !b) return false;
  const apart = Math.hypot((a.lat ?? NaN) - (b.lat ?? NaN), (a.lon ?? NaN) - (b.lon ?? NaN));
  return a.site === b.site || apart < NEAR_DEGREES;
}

/**
 * @param {Place | null} place
 * @param {boolean} filled
 * @param {boolean} failed
 */
function badgeFor(place, filled, failed) {
  if (place?.status === "verified") return ["verified", `✓ ${KINDS[place.kind] ?? ""} VERIFIED`];
  if (place?.status === "ambiguous") return ["ambiguous", "? AMBIGUOUS"];
  if (place) return ["invalid", "✕ UNVERIFIED"];
  if (failed) return ["ambiguous", "? CHECK FAILED"];
  return ["", filled ? "NOT YET CHECKED" : "NO LOCATION"];
}

/**
 * A small label and its value; nothing if there is no value.
 * @param {string} label
 * @param {string | null | undefined} value
 * @param {string} [style]
 */
export const fact = (label, value, style = "") =>
  Boolean(value) &&
  el("span", { class: `fact ${style}`, title: LABELS[label] ?? "" }, el("i", {}, label), " ", value);

/**
 * A count of earlier events, which opens their list.
 * @param {number} count
 * @param {string} subject an address or a telephone number
 * @param {(command: string) => void} press
 */
export function priorCount(count, subject, press) {
  if (!count) return fact("PRIOR", "0");
  const command = `HI.${subject}`;
  const attributes = { class: "fact some prior", tabindex: "-1", title: `List the earlier events (Alt+9, or ${command})` };
  return button(attributes, () => press(command), el("i", {}, "PRIOR"), ` ${count}`);
}

/**
 * @param {Place} place
 * @param {Check | null} check
 * @param {string} typedBeat
 * @param {string | undefined} routedTo
 * @param {boolean} listed whether the lists' own text is on the screen, to explain the flags
 * @param {(command: string) => void} press
 */
function factLines(place, check, typedBeat, routedTo, listed, press) {
  const hit = /[^-]/.test(place.flags ?? "");
  const flags = place.lists_searched
    ? fact("FLAGS", place.flags, hit ? "hit" : "")
    : fact("FLAGS", "NOT CHECKED", "unchecked");
  if (flags && hit) flags.title += `: ${flagNames(place.flags)}`;
  const verified = place.status === "verified";
  const cross = (place.cross_streets ?? []).filter(Boolean);
  const label = place.apt ? `${place.label} #${place.apt}` : place.label;
  const premise = premiseOf(place);
  const near = [cross.join(" and "), place.geo].filter(Boolean).join(" · ");
  const asTyped = check?.area
    ? "It routes as typed, marked unverified."
    : "To route it as typed, name the area: R.area, or Route to…";
  return [
    el(
      "p",
      {},
      verified && el("b", "label", label),
      premise && el("span", { class: "clip premise", title: premise }, premise),
      place.message && el("b", "problem", place.message),
      !verified && !place.message && el("b", "problem", "MORE THAN ONE PLACE FITS"),
      el(
        "span",
        "push",
        flags,
        check && priorCount(check.prior, place.label, press),
      ),
    ),
    el(
      "p",
      {},
      fact("BT", typedBeat || place.beat),
      fact("RD", place.rd),
      fact("ST", place.segment),
      fact("FB", place.fire_box),
      fact("FD", place.fire_district),
      routedTo !== check?.area && fact("IN AREA", check?.area, routedTo ? "some" : ""),
      place.advice && el("b", "problem", place.advice),
      !place.advice && hit && !listed && el("b", "problem push", flagNames(place.flags)),
      !verified && !routedTo && el("span", "aside", asTyped),
    ),
    el(
      "p",
      { title: near },
      fact(cross.length > 1 ? "BETWEEN" : "NEAR", cross.join(" AND "), "clip"),
      fact("GEO", place.geo),
    ),
  ];
}
