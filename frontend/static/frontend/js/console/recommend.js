/**
 * The recommended units on a pane's ASGN line, and the keys that send or explain them.
 * @import {Pane} from "./pane.js"
 */
import { button, el, find, redraw } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { unitName } from "../board/words.js";
import { request } from "../link/api.js";
import { board, derived } from "../link/store.js";

/** Cars move without any change to the board. */
const AGAIN_MS = 5000;
const SOONEST_MS = 300;
/** A key pressed this soon after the units changed was meant for the ones before. */
const READING_MS = 700;
const DECIDING_FIELDS = ["LOC", "TYPE", "BEAT", "DPT", "CITY"];

/**
 * @typedef {object} Advice
 * @property {string} event
 * @property {{unit: string, reason: string}[]} units
 * @property {{unit: string, reason: string}[]} busy
 * @property {string} needs
 * @property {string} short
 * @property {string} command
 */

const freeUnits = derived(() =>
  JSON.stringify([...board.units.values()].filter(({ status }) => status === "available")),
);

/** @type {WeakMap<Pane, Recommender>} */
const recommenders = new WeakMap();

/** @param {Pane} pane */
export const acceptRecommendation = (pane) => recommenders.get(pane)?.accept();

/** @param {Pane} pane */
export const explainRecommendation = (pane) => recommenders.has(pane) && pane.press("REC");

export class Recommender {
  /** @type {{advice: Advice | null, about: string} | null} */
  #answer = null;
  #asked = { about: "", at: -Infinity, waiting: false };
  /** @type {Advice | null} */
  #shown = null;
  /** The last units that were offered, and when they replaced others. */
  #offer = { event: "", command: "", changedAt: -Infinity };

  /** @param {Pane} pane */
  constructor(pane) {
    this.pane = pane;
    this.root = find(".recommend", pane.root);
    recommenders.set(pane, this);
  }

  accept() {
    const { command = "", event } = this.#shown ?? {};
    if (!command || event !== this.pane.draft?.event?.number) {
      this.pane.line.say("", "*NO UNIT IS RECOMMENDED", "refused");
    } else if (this.pane.sender.queue.length || this.pane.refusal.unreadAt(performance.now())) {
      // The command before may have been meant to display another event.
      this.pane.line.say("", "*NOT SENT: LOOK AT THE DISPLAYED EVENT, AND PRESS AGAIN", "refused");
    } else if (performance.now() - this.#offer.changedAt < READING_MS) {
      this.pane.line.say("", "*THE RECOMMENDATION JUST CHANGED: LOOK, AND PRESS AGAIN", "refused");
    } else {
      this.pane.press(command);
    }
  }

  draw() {
    const { draft } = this.pane;
    const event = draft?.event;
    const edited = DECIDING_FIELDS.some((field) => draft && field in draft.changes);
    const wanted = event && event.state !== "closed" && event.kind !== "admin" && !edited;
    const about = wanted ? JSON.stringify([event.number, event.version, event.units]) : "";
    if (wanted) this.#ask(event.number, about);
    const answered = this.#answer?.about === about;
    const advice = (answered && this.#answer?.advice) || null;
    const free = advice?.units.every(({ unit }) => board.units.get(unit)?.status === "available");
    this.#show(free ? advice : null, answered && !advice);
  }

  /**
   * @param {string} number
   * @param {string} subject
   */
  async #ask(number, subject) {
    const about = subject + freeUnits();
    const since = performance.now() - this.#asked.at;
    const soonest = this.#answer?.about === subject ? SOONEST_MS : 0;
    if (this.#asked.waiting || since < (about === this.#asked.about ? AGAIN_MS : soonest)) return;
    this.#asked = { about, at: performance.now(), waiting: true };
    const { status, data } = await request(`events/${number}/recommendation`);
    this.#asked.waiting = false;
    this.#answer = { advice: status === 200 ? data : null, about: subject };
    refresh();
    setTimeout(refresh, SOONEST_MS);
  }

  /**
   * @param {Advice | null} advice
   * @param {boolean} failed
   */
  #show(advice, failed) {
    this.#shown = advice;
    if (advice?.command && advice.command !== this.#offer.command) {
      const changedAt = advice.event === this.#offer.event ? performance.now() : -Infinity;
      this.#offer = { event: advice.event, command: advice.command, changedAt };
    }
    const units = (advice?.units ?? []).flatMap(({ unit }) => board.units.get(unit) ?? []);
    const names = units.map(unitName).join(" ");
    const explain = () => explainRecommendation(this.pane);
    const busy = advice?.busy[0]?.unit;
    redraw(this.root, [names, advice?.short, busy, failed], () => [
      names &&
        button(
          { class: "accept", "aria-keyshortcuts": "Alt+R" },
          () => this.accept(),
          el("i", {}, "RECOMMEND "),
          el("b", {}, names),
          el("kbd", {}, "Alt R"),
        ),
      advice?.short && button("short", explain, names ? "SHORT" : advice.short),
      busy && button({ class: "short", title: "It is busy, but could be pre-empted (Alt+Y)" }, explain, `OR PE ${busy}`),
      names && !busy && button({ "aria-label": "Why these units", title: "Why (Alt+Y)" }, explain, "?"),
      failed && el("i", {}, "NO RECOMMENDATION"),
    ]);
    const reasons = advice?.units.map(({ unit, reason }) => `${unit}  ${reason}`) ?? [];
    const title = [advice?.needs, advice?.short, ...reasons].filter(Boolean).join("\n");
    if (this.root.title !== title) this.root.title = title;
  }
}
