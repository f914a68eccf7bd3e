/**
 * An event's timeline on a console. Its remarks come from the board, so they never wait for it.
 * @import {EventDetail, Remark} from "../base/types.js"
 * @typedef {{at: string, who: string, kind: string, text: string}} Line
 */
import { cutOff, whenBoxesChange } from "../base/cutoff.js";
import { el, find, onPress, setText, unchanged } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { local, now } from "../link/clock.js";
import { timelineOf, timelineState } from "../link/timeline.js";

const LINES_KEPT = 5;
/** In characters. They err toward more lines, and spare a measuring of the text. */
const [SIGNATURE, SHORTEST_LINE] = [18, 30];
/** More than the tallest pane shows. Older lines get their rows as the reader scrolls back. */
const BATCH = 60;
const REMARK = "remark";

let remarksOnly = false;

export function toggleRemarksOnly() {
  remarksOnly = !remarksOnly;
  refresh();
}

export class Story {
  /** By what they say: after a restore, an id may stand for another line. @type {Map<string, HTMLElement>} */
  #rows = new Map();
  /** @type {HTMLElement[]} */
  #pinned = [];
  /** Oldest first, whether or not they have rows. @type {Line[]} */
  #lines = [];
  #most = BATCH;
  #number = "";
  /** Someone has gone back to read, and is left there. */
  #scrolledBack = false;

  /** @param {HTMLElement} mask */
  constructor(mask) {
    const root = find(".remarks", mask);
    this.root = root;
    this.gap = find(".gap", mask);
    this.filter = find(".filter", mask);
    onPress(this.filter, toggleRemarksOnly);
    let top = 0;
    root.addEventListener("scroll", () => {
      if (this.#atEnd) this.#scrolledBack = false;
      else if (root.scrollTop < top && root.matches(":hover, :focus")) this.#scrolledBack = true;
      if (root.scrollTop < top && root.scrollTop < root.clientHeight) this.#drawOlder();
      top = root.scrollTop;
    });
    new ResizeObserver(([{ contentRect }]) => {
      Object.assign(root.style, { width: `${contentRect.width}px`, height: `${contentRect.height}px` });
      this.#showNewest();
    }).observe(find(".story", mask));
    const count = el("span", "unseen");
    this.filter.before(count);
    whenBoxesChange([root], () => {
      const unseen = this.#unseenEntries();
      setText(count, unseen ? `+${unseen} more` : "");
    });
  }

  /** Those scrolled out of sight, or under the newest remarks. The MORE line counts the remarks. */
  #unseenEntries() {
    const entries = [...this.#rows.values()].filter((row) => row.dataset.kind !== REMARK);
    const covers = this.#pinned.map((row) => row.getBoundingClientRect());
    const covered = entries.filter((row) => {
      const { top, bottom } = row.getBoundingClientRect();
      return covers.some((cover) => Math.min(bottom, cover.bottom) - Math.max(top, cover.top) > 3);
    });
    const undrawn = this.#lines.filter(({ kind }) => kind !== REMARK).length - entries.length;
    return undrawn + new Set([...cutOff(entries, this.root), ...covered]).size;
  }

  /** @param {EventDetail | null} event */
  draw(event) {
    const { number = "", remarks = [] } = event ?? {};
    const entries = event ? timelineOf(event) : [];
    const said = remarks.flatMap(({ id, text }) => [id, text]);
    const failed = event && timelineState(event) === "failed";
    setText(this.gap, failed ? "ONLY THE REMARKS ARE UP TO DATE" : "");
    if (!unchanged(this, [number, remarksOnly, event && entries, ...said])) this.#fill(number, entries, remarks);
  }

  /**
   * @param {string} number
   * @param {readonly Line[]} entries
   * @param {Remark[]} remarks
   */
  #fill(number, entries, remarks) {
    if (number !== this.#number) [this.#scrolledBack, this.#most] = [false, BATCH];
    this.#number = number;
    const others = entries.filter(({ kind }) => kind !== REMARK);
    this.filter.setAttribute("aria-pressed", String(remarksOnly));
    setText(find("span", this.filter), `Remarks only${remarksOnly ? `: ${others.length} hidden` : ""}`);
    const before = this.#lines.length;
    this.#lines = merged(remarksOnly ? [] : others, remarks.map(remarkLine));
    // A new line must not take away the one that is being read.
    if (this.#scrolledBack) this.#most += Math.max(0, this.#lines.length - before);
    this.#list();
    const lines = remarks
      .slice(-LINES_KEPT)
      .flatMap(({ text }) => text.split("\n"))
      .reduce((sum, { length }) => sum + Math.ceil((length + SIGNATURE) / SHORTEST_LINE), 0);
    // One more, for the newest of the other entries.
    this.root.parentElement?.style.setProperty("--lines", String(Math.min(lines, LINES_KEPT) + 1));
    this.#showNewest();
  }

  /** @param {number} pages */
  page(pages) {
    // The remarks that stay at the top edge cover part of each page.
    this.root.scrollBy(0, (pages * this.root.clientHeight) / 2);
    this.#scrolledBack = !this.#atEnd;
  }

  get #atEnd() {
    return this.root.scrollHeight - this.root.scrollTop - this.root.clientHeight < 8;
  }

  /**
   * The remarks, or else the other entries, as text with the newest first.
   * @param {boolean} remarks
   */
  inFull(remarks) {
    const today = local(now()).date;
    const lines = this.#lines.filter(({ kind }) => (kind === REMARK) === remarks);
    return lines.map((line) => signature(line, today) + line.text).reverse();
  }

  #drawOlder() {
    const { root } = this;
    if (this.#most >= this.#lines.length) return;
    const fromEnd = root.scrollHeight - root.scrollTop;
    this.#most += BATCH;
    this.#list();
    root.scrollTop = root.scrollHeight - fromEnd;
  }

  /** Rows that are there already stay as they are, and so does a selection in them. */
  #list() {
    const remarks = this.#lines.filter(({ kind }) => kind === REMARK);
    const [newest, first] = [remarks.slice(-LINES_KEPT), this.#lines.length - this.#most];
    const lines = this.#lines.filter((line, at) => at >= first || newest.includes(line));
    this.root.dataset.undrawn = String(remarks.length - lines.filter(({ kind }) => kind === REMARK).length);
    const [before, today] = [this.#rows, local(now()).date];
    this.#rows = new Map();
    for (const line of lines) {
      let key = [today, line.at, line.who, line.kind, line.text].join("\n");
      while (this.#rows.has(key)) key += "\n";
      this.#rows.set(key, before.get(key) ?? rowFor(line, today));
    }
    for (const [key, row] of before) if (!this.#rows.has(key)) row.remove();
    let next = this.root.firstElementChild;
    for (const row of this.#rows.values()) {
      if (row === next) next = row.nextElementSibling;
      else this.root.insertBefore(row, next);
    }
  }

  /** However many entries follow them, the newest remarks stop at the top edge and stay in sight. */
  #showNewest() {
    const { root } = this;
    const line = Number.parseFloat(getComputedStyle(root).lineHeight);
    const remarks = [...this.#rows.values()].filter((row) => row.dataset.kind === REMARK);
    /** @type {[HTMLElement, number][]} */
    const newest = [];
    let [total, lines] = [0, 0];
    for (const row of remarks.reverse()) {
      if (lines >= LINES_KEPT) break;
      const { height } = row.getBoundingClientRect();
      newest.unshift([row, height]);
      total += height;
      lines += Math.max(1, Math.round(height / line));
    }
    const spare = Math.max(0, lines - LINES_KEPT) * line;
    let top = -Math.min(spare, Math.max(0, total + 3 * line - root.clientHeight));
    for (const row of this.#pinned) row.style.removeProperty("top");
    this.#pinned = newest.map(([row, height]) => {
      row.style.top = `${top}px`;
      top += height;
      return row;
    });
    if (!this.#scrolledBack) root.scrollTop = root.scrollHeight;
  }
}

/**
 * @param {Remark} remark an officer's has no position
 * @returns {Line}
 */
function remarkLine({ at, position, author, text, late }) {
  const who = [position, author].filter(Boolean).join("/");
  return { at, who: late ? `${who} LATE` : who, kind: REMARK, text };
}

/**
 * By time, with each list's own order kept.
 * @param {readonly Line[]} entries
 * @param {Line[]} remarks
 */
function merged(entries, remarks) {
  const lines = [];
  let next = 0;
  for (const entry of entries) {
    const at = Date.parse(entry.at);
    while (next < remarks.length && Date.parse(remarks[next].at) < at) lines.push(remarks[next++]);
    lines.push(entry);
  }
  return [...lines, ...remarks.slice(next)];
}

/**
 * @param {Line} line
 * @param {string} today
 */
function signature({ at, who }, today) {
  const { date, seconds } = local(at);
  return `${date === today ? "" : `${date} `}${seconds} ${who} `;
}

/**
 * @param {Line} line
 * @param {string} today
 */
function rowFor(line, today) {
  const { kind, text } = line;
  return el(
    "li",
    { "data-kind": kind, class: kind === "change" && /^(LOC|WPN) /.test(text) ? "pressing" : "" },
    el("span", "signed", signature(line, today)),
    el("span", kind === REMARK ? "text" : "said", text),
  );
}
