/**
 * One command line with the event, form or listing that it acts on.
 * @import {Answer, CommandBody, EventDetail} from "../base/types.js"
 * @import {Order} from "../command/sender.js"
 * @import {Doubt} from "./aim.js"
 */
import { find } from "../base/dom.js";
import { newId } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { shortNumber } from "../board/words.js";
import { actsOnDisplay, split, takesForm } from "../command/grammar.js";
import { CommandLine } from "../command/line.js";
import { Sender, withhold } from "../command/sender.js";
import { Draft, drafts } from "../form/draft.js";
import { Mask } from "../form/mask.js";
import { now } from "../link/clock.js";
import { takeLists } from "../link/lists.js";
import { cardName, makeCard } from "../offline/cards.js";
import { Refusal, sameDisplay } from "./aim.js";
import { printCards } from "./cardbox.js";
import { asksFirst } from "./confirm.js";
import { keyHelp } from "./keys.js";
import { nextStep } from "./nextstep.js";
import { lineFor, warningFor } from "./onview.js";
import { QUESTION, asksSameCall } from "./samecall.js";

const DOUBLE_PRESS_MS = 500;

/**
 * What a run of commands acts on. A blank form starts a new display at once, and the commands
 * still on their way keep the old one, so that a typist never waits for the server.
 * @typedef {object} Display
 * @property {Draft | null} draft
 * @property {{answer: Answer, at: number, history?: boolean} | null} listing a summary or text,
 *   covering the draft
 */

/** @type {Pane[]} */
export const panes = [];

/** The drafts that no pane displays, newest first. */
export const heldDrafts = () =>
  [...drafts]
    .filter((draft) => !panes.some((pane) => pane.display.draft === draft))
    .sort((a, b) => b.typedAt - a.typedAt);

export class Pane {
  /** @type {Display} */
  display = { draft: null, listing: null };
  /** The number of the last event that this pane created. */
  created = "";
  /** @type {WeakMap<Order, Display>} */
  #displays = new WeakMap();
  /** @type {WeakMap<Order, Doubt[]>} */
  #doubts = new WeakMap();
  refusal = new Refusal();
  #last = { signature: "", at: 0 };
  /** The `R` lines that were given for a new call. @type {WeakSet<Order>} */
  #routings = new WeakSet();

  /**
   * @param {HTMLElement} root
   * @param {boolean} keepsCalls whether a call stays displayed once it is routed, as a writer's does
   */
  constructor(root, keepsCalls) {
    this.root = root;
    this.keepsCalls = keepsCalls;
    this.slot = root.id;
    this.sender = new Sender(this);
    this.line = new CommandLine(
      find(".command", root),
      (line, begunAt) => this.#give(line, "SEND", { begunAt }),
      (line) => warningFor(line, this.draft),
    );
    this.mask = new Mask(find(".mask", root), (command) => this.press(command));
    this.mask.root.addEventListener("input", () => this.line.age());
    panes.push(this);
  }

  /** The event or form that commands act on. */
  get draft() {
    return this.display.listing ? null : this.display.draft;
  }

  /**
   * Run a command for a button or a function key.
   * @param {string} command
   * @param {string} [key]
   * @param {Doubt[]} [doubts]
   */
  press(command, key = "SEND", doubts = [sameDisplay(this)]) {
    this.line.input.focus();
    this.#give(command, key, { doubts });
  }

  /** Route a new call, or save the displayed event. A writer's caret stays where it is. */
  submit() {
    const { draft } = this;
    if (!draft) return;
    const command = draft.event ? "UP" : "R";
    if (!this.keepsCalls) this.press(command);
    // A second press must not wipe out the answer that says where the call went.
    else if (draft.dirty || !draft.event) this.#give(command, "SEND", { doubts: [sameDisplay(this)] });
  }

  /**
   * For a menu or dialog, whose commands are meant for what was there when it opened.
   * @param {...Doubt} doubts
   */
  aimed(...doubts) {
    doubts.push(sameDisplay(this));
    return { press: (/** @type {string} */ command) => this.press(command, "SEND", doubts) };
  }

  /**
   * @param {string} command
   * @param {string} key
   * @param {{begunAt?: number, doubts?: Doubt[], confirmed?: boolean}} how a typed line has the
   *   time of its first key
   */
  #give(command, key, { begunAt, doubts = [], confirmed = false }) {
    const typed = begunAt !== undefined;
    this.line.remember(command);
    if (split(command).join("") === "B") return this.blank();
    if (!confirmed && asksFirst(command, () => this.#give(command, key, { confirmed: true }))) return;
    if (asksSameCall(this, command, () => this.#give(command, key, { doubts }))) return;
    const signature = `${split(command)} ${key} ${this.mask.keystrokes}`;
    const quick = performance.now() - this.#last.at < DOUBLE_PRESS_MS;
    const impatient = typed ? this.sender.retrying : quick || this.sender.queue.length > 0;
    if (signature === this.#last.signature && impatient) return;
    this.#last = { signature, at: performance.now() };
    const at = Date.now();
    const order = {
      id: newId(),
      slot: this.slot,
      command,
      key,
      typed,
      at,
      givenAt: now(),
      body: null,
      draft: null,
    };
    this.#displays.set(order, this.display);
    this.#doubts.set(order, doubts);
    if (this.keepsCalls && split(command).join("") === "R" && !this.draft?.event) this.#routings.add(order);
    if (typed && this.draft?.event && actsOnDisplay(command) && this.refusal.unreadAt(begunAt)) {
      const shown = `${shortNumber(this.draft.event.number)} IS STILL DISPLAYED`;
      this.refusal.note();
      this.line.say(command, `*NOT SENT: ${this.refusal.line} WAS REFUSED, AND ${shown}`, "refused");
      return withhold(order);
    }
    if (!this.sender.queue.length) this.line.say(command || key, "…", "waiting");
    this.sender.submit(order);
  }

  /**
   * Send an order left by an earlier page or given up on, with its first id and body.
   * @param {Order} order
   * @param {boolean} [asCard] a new call then waits for the writer's word
   */
  resend(order, asCard = false) {
    const draft = [...drafts].find(({ id }) => id === order.draft) ?? null;
    const shown = draft && panes.find((pane) => pane.display.draft === draft)?.display;
    if (draft) draft.sending = true;
    this.#displays.set(order, shown || { draft, listing: null });
    if (!asCard || !this.sender.toCard(order)) this.sender.submit(order);
  }

  blank() {
    const held = this.#heldNote(this.display.draft);
    if (held) this.line.say("B", held, "ok");
    this.start();
    this.mask.inputs.LOC.focus();
  }

  /** Open a blank form, and leave the caret where it is. */
  start() {
    this.open(new Draft());
  }

  /** Display nothing, so that the other pane has the room. */
  putAway() {
    const held = this.#heldNote(this.display.draft);
    if (held) this.line.say("", held, "ok");
    this.display = { draft: null, listing: null };
    this.line.input.focus();
    refresh();
  }

  /** @param {Draft} draft */
  open(draft) {
    draft.slot = this.slot;
    draft.save();
    this.display = { draft, listing: null };
    // At once, because a folded pane's fields cannot take the caret.
    this.root.removeAttribute("data-folded");
    this.draw();
    refresh();
  }

  /** @param {string[]} lines */
  list(lines) {
    this.display.listing = { answer: { ok: true, message: "", show: "lines", lines }, at: now() };
    refresh();
  }

  closeListing() {
    this.display.listing = null;
    refresh();
  }

  /** @param {Draft | null} draft */
  #heldNote(draft) {
    if (!draft?.dirty || draft.sending) return "";
    const what = draft.event ? `EDITS OF ${shortNumber(draft.event.number)}` : "UNROUTED FORM";
    return `${what} HELD (ALT+H)`;
  }

  /** @param {Order} order */
  objection(order) {
    const display = this.#displays.get(order);
    const draft = (!display?.listing && display?.draft) || null;
    // LOC may have been changed while this waited its turn.
    if (this.keepsCalls && draft?.movedInDoubt && takesForm(order.command)) return QUESTION;
    const doubts = this.#doubts.get(order) ?? [];
    return doubts.map((doubt) => doubt(order.command, draft)).find(Boolean) ?? "";
  }

  /**
   * @param {Order} order
   * @returns {CommandBody}
   */
  prepare(order) {
    const { command, key } = order;
    const display = this.#displays.get(order);
    const draft = display?.listing ? null : display?.draft;
    if (!draft) return { command, key };
    draft.follow();
    const withForm = takesForm(command);
    // The R before this one has routed the call, so what was typed since is an edit.
    const line = draft.event && this.#routings.has(order) ? "UP" : lineFor(command, draft);
    const body = { command: line, key, ...draft.body(withForm) };
    if (withForm) {
      order.draft = draft.id;
      draft.sending = true;
    }
    return body;
  }

  /** @param {Order} order */
  carded(order) {
    const display = this.#displays.get(order);
    const draft = order.body || !display?.listing ? display?.draft : null;
    const isNew = order.body ? order.body.form && !order.body.event : draft && !draft.event;
    if (split(order.command)[0] !== "R" || !isNew) return false;
    const body = order.body ?? this.prepare(order);
    const typed = draft?.dirty ? draft.changes : (body.form ?? {});
    if (draft) draft.sending = false;
    // A blank form, or a second R for the call that has just become a card.
    if (!Object.keys(typed).length) return true;
    const name = cardName(makeCard(order, body, typed));
    draft?.discard();
    if (display === this.display) {
      this.open(new Draft());
      if (this.root.contains(document.activeElement)) this.mask.inputs.LOC.focus();
    }
    const state = order.body ? "MAY NOT HAVE" : "HAS NOT";
    const message = `CARD ${name} ${state} REACHED THE DISPATCHER. PASS IT BY HAND OR VOICE`;
    this.line.say(order.command, message, "unconfirmed");
    // The print dialog would swallow the keys of a call that is being typed.
    const typing = panes.some((pane) => pane.root.hasAttribute("data-active") && pane.draft?.dirty);
    if (!typing) setTimeout(printCards);
    return true;
  }

  /** @param {Order} order */
  unconfirmed(order) {
    const what = order.body?.form && !order.body.event ? "CALL" : "COMMAND";
    const message = `NOT CONFIRMED: THIS ${what} MAY NOT HAVE ARRIVED. STILL TRYING`;
    this.line.say(order.command || order.key, message, "unconfirmed");
  }

  /** @param {Order} order */
  abandoned(order) {
    const draft = this.#displays.get(order)?.draft;
    if (draft && order.draft) draft.sending = false;
    const state = order.body ? "NOT CONFIRMED" : "NOT SENT";
    const message = `${state}, AND NO LONGER TRYING. CHECK THE BOARD, THEN SEND AGAIN OR DROP IT`;
    this.line.say(order.command || order.key, message, "unconfirmed");
  }

  /**
   * @param {Order} order
   * @param {Answer} answer
   */
  answered(order, answer) {
    const display = this.#displays.get(order) ?? this.display;
    const before = display.draft;
    const sent = order.body?.command || order.command || order.key;
    if (answer.event) takeLists(answer.event);
    if (order.command === "?") answer.lines?.push(...keyHelp());
    if (before && order.draft === before.id) this.#settle(before, order, answer);
    if (answer.event && answer.event.number === before?.event?.number) before.see(answer.event);
    const kept = this.keepsCalls && answer.event && split(sent)[0] === "R";
    if (answer.ok) this.#turnTo(display, kept ? { ...answer, show: "event" } : answer);
    // One mistyped particular must not cost the whole description.
    else if (order.typed || /^N[PVC]\./.test(order.command)) this.line.restore(order.command);
    const history = answer.ok && split(sent)[0] === "HI";
    if (history && display.listing) display.listing.history = true;
    if (answer.ok && answer.show) this.refusal.clear();
    else if (!answer.ok && !actsOnDisplay(order.command)) this.refusal.note(sent.toUpperCase());
    const near = answer.duplicates?.map(shortNumber).join(" ");
    const message = [
      answer.message,
      answer.ok && split(sent)[0] === "RD" && sent !== order.command && "ROUTED AS A TELEPHONE CALL",
      near && !answer.message.includes("DUPLICATE") && `POSSIBLE DUPLICATE OF ${near}`,
      nextStep(sent, answer),
      display.draft !== before && this.#heldNote(before),
    ];
    const tone = answer.hit ? "hit" : answer.ok ? "ok" : "refused";
    this.line.say(sent, message.filter(Boolean).join(" · "), tone, history || answer.show === "lines" ? [] : answer.lines);
    // The next keystroke must land in the draft that is now displayed.
    this.draw();
  }

  /**
   * @param {Draft} draft
   * @param {Order} order
   * @param {Answer} answer
   */
  #settle(draft, order, answer) {
    draft.sending = false;
    if (answer.ok && answer.event && !draft.event) this.created = answer.event.number;
    if (answer.saved && answer.event) draft.saved(order.body?.form ?? {}, answer.event);
    else if (answer.saved) draft.scheduled(order.body?.form ?? {});
    else {
      draft.refused = answer.field ?? "";
      draft.clashed(answer.conflicts ?? {});
    }
  }

  /**
   * @param {Display} display
   * @param {Answer} answer
   */
  #turnTo(display, answer) {
    const { show, event } = answer;
    if (!show) return;
    display.listing = show === "event" || show === "form" ? null : { answer, at: now() };
    const typedOn = answer.saved && display.draft?.dirty;
    if (show === "form" && !typedOn) display.draft = new Draft();
    if (show === "event" && event) display.draft = this.#draftOf(event, display.draft);
    if (display.draft) display.draft.slot = this.slot;
  }

  /**
   * @param {EventDetail} event
   * @param {Draft | null} displayed
   */
  #draftOf(event, displayed) {
    const candidates = [displayed, ...heldDrafts()];
    const draft = candidates.find((one) => one?.event?.number === event.number) ?? new Draft();
    draft.see(event);
    return draft;
  }

  draw() {
    const { draft, listing } = this.display;
    const view = draft?.event ? "event" : "form";
    this.root.dataset.view = listing ? "listing" : draft ? view : "idle";
    this.root.setAttribute("aria-busy", String(this.sender.queue.length > 0));
    this.line.hint();
    if (!draft) return;
    draft.follow();
    this.mask.show(draft);
  }
}
