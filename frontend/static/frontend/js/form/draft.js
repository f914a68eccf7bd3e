/**
 * What an operator has typed and the server has not stored: a new form, or edits of an event.
 * @import {CommandBody, Conflicts, EventDetail, Fields} from "../base/types.js"
 */
import { newId } from "../base/page.js";
import { shelve } from "../command/shelf.js";
import { now } from "../link/clock.js";
import { board } from "../link/store.js";

/** Every draft with unsaved text, displayed or not. @type {Set<Draft>} */
export const drafts = new Set();

/** @type {<Row extends {id: number}>(known: Row[], news: Row[]) => Row[]} */
const joined = (known, news) =>
  [...new Map([...known, ...news].map((row) => [row.id, row])).values()].sort((a, b) => a.id - b.id);

export class Draft {
  id = newId();
  /** The pane that last displayed it. */
  slot = "";
  /** @type {EventDetail | null} */
  event = null;
  /** The version that the edits are based on. */
  version = 0;
  /** @type {Fields} */
  edits = {};
  /** What each edited field held when the editing began. @type {Fields} */
  seen = {};
  /** The edits that were there before a routed call's LOC was first touched. @type {Fields} */
  beforeMove = {};
  /** The new LOC that the writer has said is still the same call's. */
  #confirmedMove = "";
  openedAt = "";
  typedAt = 0;
  /** A refused card keeps its time. @type {Pick<CommandBody, "taken_at" | "handled">} */
  late = {};
  /** Whether a command carrying these edits awaits its answer. */
  sending = false;
  /** The field that the last refusal named. */
  refused = "";
  /** Clashes that the server has reported, which the next send overrules. @type {Conflicts} */
  conflicts = {};
  #wasOnBoard = false;
  /** Versions can be compared only while `board.snapshots` is still this. */
  #snapshots = 0;

  /** @param {Partial<Draft>} [stored] */
  static from(stored) {
    const draft = Object.assign(new Draft(), stored);
    // A stored event that is missing from the board has closed since.
    draft.#wasOnBoard = Boolean(draft.event);
    draft.save();
    return draft;
  }

  /** The fields to send. @returns {Fields} */
  get changes() {
    const changed = Object.entries(this.edits).filter(
      ([field, text]) => text.trim() !== (this.seen[field] ?? "").trim(),
    );
    return Object.fromEntries(changed);
  }

  get dirty() {
    return Object.keys(this.changes).length > 0;
  }

  /** @param {string} field */
  stored(field) {
    return field === "RE" ? "" : (this.event?.form[field] ?? "");
  }

  /** @param {string} field */
  value(field) {
    return this.edits[field] ?? this.stored(field);
  }

  /** The edited fields that someone else has changed meanwhile. */
  get overtaken() {
    if (this.sending) return [];
    return Object.keys(this.changes).filter((field) => this.stored(field) !== this.seen[field]);
  }

  /** Whether a routed call's LOC is changed, and nobody has said that it is the same call. */
  get movedInDoubt() {
    const { LOC } = this.changes;
    return Boolean(this.event) && LOC !== undefined && LOC !== this.#confirmedMove;
  }

  confirmMove() {
    this.#confirmedMove = this.edits.LOC;
  }

  /**
   * Take out what has been typed since LOC was touched. What was typed before stays with this call.
   * @returns {Fields}
   */
  takeNextCall() {
    const { beforeMove: before, seen } = this;
    const typed = Object.entries(this.edits).filter(([field, text]) => text !== before[field]);
    const next = Object.fromEntries(typed);
    if (before.RE && next.RE?.startsWith(before.RE)) next.RE = next.RE.slice(before.RE.length).trimStart();
    this.seen = Object.fromEntries(Object.keys(before).map((field) => [field, seen[field] ?? this.stored(field)]));
    Object.assign(this, { edits: before, beforeMove: {}, conflicts: {}, refused: "" });
    this.save();
    return next;
  }

  /**
   * @param {string} field
   * @param {string} text
   */
  type(field, text) {
    if (!this.dirty) Object.assign(this, { openedAt: new Date(now()).toISOString(), late: {} });
    if (field === "LOC" && this.event && !("LOC" in this.changes)) this.beforeMove = this.changes;
    this.seen[field] ??= this.stored(field);
    this.edits[field] = text;
    this.typedAt = now();
    if (this.refused === field) this.refused = "";
    this.save();
  }

  /** @param {string} field */
  revert(field) {
    delete this.edits[field];
    delete this.seen[field];
    delete this.conflicts[field];
    delete this.beforeMove[field];
  }

  discard() {
    for (const field of Object.keys(this.edits)) this.revert(field);
    this.conflicts = {};
    this.refused = "";
    this.save();
  }

  /** Take in what the board now says of the event. */
  follow() {
    if (!this.event || board.seq === null) return;
    const live = board.detail(this.event.number);
    if (live) this.see(live);
    else if (this.#wasOnBoard) this.event = { ...this.event, state: "closed", units: [] };
    this.#wasOnBoard ||= Boolean(live);
  }

  /** @param {EventDetail} event */
  see(event) {
    const known = this.#snapshots === board.snapshots ? this.event : null;
    if (!known || event.version >= known.version) {
      this.event = { ...this.event, ...event };
      // The board has dropped a closed event's remarks, and brings back only a late one.
      if (known?.state === "closed" && event.state === "closed") {
        this.event.remarks = joined(known.remarks, event.remarks);
        this.event.assignments = joined(known.assignments, event.assignments);
      }
    }
    this.#snapshots = board.snapshots;
    if (this.sending) return;
    const changes = this.changes;
    for (const field of Object.keys(this.edits)) {
      if (!(field in changes) && this.stored(field) !== this.seen[field]) this.revert(field);
    }
    if (this.event && !this.overtaken.length) this.version = this.event.version;
  }

  /**
   * @param {boolean} withForm
   * @returns {Omit<CommandBody, "command" | "key">}
   */
  body(withForm) {
    const form = withForm ? { form: this.changes } : {};
    if (this.event) return { event: this.event.number, version: this.version, ...form };
    return withForm && this.openedAt ? { ...form, opened_at: this.openedAt, ...this.late } : form;
  }

  /**
   * The server has stored `sent`. Whatever was typed after it stays, as edits of the event.
   * @param {Fields} sent
   * @param {EventDetail} event
   */
  saved(sent, event) {
    for (const [field, text] of Object.entries(sent)) {
      const typed = this.edits[field] ?? text;
      if (typed === text) this.revert(field);
      else if (field !== "RE") this.seen[field] = event.form[field] ?? "";
      else if (typed.startsWith(text)) this.edits.RE = typed.slice(text.length).trimStart();
      if (this.beforeMove[field] === text) delete this.beforeMove[field];
    }
    if (!this.event) {
      for (const field of Object.keys(this.seen)) {
        // One that was emptied again, as DPT is by a second type, is no edit of what was stored.
        if (!(field in sent) && !this.edits[field]?.trim()) this.revert(field);
        else if (field !== "RE") this.seen[field] = event.form[field] ?? "";
      }
      this.version = event.version;
    }
    this.conflicts = {};
    this.refused = "";
    this.see(event);
    this.save();
  }

  /**
   * The server has stored `sent` as a call for later. Whatever was typed after it stays.
   * @param {Fields} sent
   */
  scheduled(sent) {
    for (const [field, text] of Object.entries(sent)) if (this.edits[field] === text) this.revert(field);
    this.refused = "";
    this.save();
  }

  /**
   * Both values are now on the screen, so the edits count as made knowing the other's.
   * @param {Conflicts} conflicts
   */
  clashed(conflicts) {
    this.conflicts = conflicts;
    for (const [field, { theirs }] of Object.entries(conflicts)) {
      if (field in this.seen) this.seen[field] = String(theirs);
    }
  }

  save() {
    const { id, slot, version, edits, seen, beforeMove, openedAt, typedAt, late, dirty } = this;
    // List text is for the screen alone, and remarks come back with the board.
    const event = this.event && { ...this.event, list_elements: [], remarks: [] };
    shelve(
      "draft",
      id,
      dirty ? { id, slot, event, version, edits, seen, beforeMove, openedAt, typedAt, late } : null,
    );
    if (dirty) drafts.add(this);
    else drafts.delete(this);
  }
}
