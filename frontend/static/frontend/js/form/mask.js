/** The form's inputs, kept in step with a draft. */
import { el, find, redraw, setText, unchanged } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { tables } from "../base/tables.js";
import { displayCommand, mayAmend } from "../board/select.js";
import { completeLocation } from "../link/api.js";
import { board } from "../link/store.js";
import { Draft } from "./draft.js";
import { Folding, isFolded } from "./folding.js";
import { drawAdvice, drawLongFields } from "./notes.js";
import { drawLists } from "./premise.js";
import { Story } from "./story.js";
import { TypeAhead } from "./typeahead.js";
import { typeChoices, typeFor } from "./calltypes.js";
import { LOCATION_FIELDS, Verdict, priorCount } from "./verdict.js";

export { typeFor };

export class Mask {
  /** Counts edits, so that a second press after more typing is not taken for a double click. */
  keystrokes = 0;
  #draft = new Draft();
  /** The location field being typed in, which is checked when it is left. */
  #typingIn = "";
  /** The telephone number, which is looked up when its field is left. */
  #phone = "";
  #width = 0;
  /** @type {string[]} */
  #clipped = [];

  /**
   * @param {HTMLElement} root
   * @param {(command: string) => void} press
   */
  constructor(root, press) {
    this.root = root;
    this.display = (/** @type {string} */ number) => press(displayCommand(number));
    this.press = press;
    this.verdict = new Verdict(root, press);
    this.story = new Story(root);
    this.folding = root.querySelector(".unfold") && new Folding(root);
    const inputs = /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll("[name]")]);
    this.inputs = Object.fromEntries(inputs.map((input) => [input.name, input]));
    this.phoneCount = el("span", "phone-count");
    this.inputs.PHN.after(this.phoneCount);
    this.typeAheads = [
      new TypeAhead(this.inputs.LOC, completeLocation, (text) => this.fill("LOC", text)),
      new TypeAhead(this.inputs.TYPE, typeChoices, (text) => this.fill("TYPE", text)),
    ];
    for (const input of inputs) this.#listen(input, inputs);
    new ResizeObserver(([{ contentRect }]) => {
      this.#width = contentRect.width;
      refresh();
    }).observe(root);
  }

  /**
   * @param {HTMLInputElement} input
   * @param {HTMLInputElement[]} inputs
   */
  #listen(input, inputs) {
    for (const label of input.labels ?? []) label.title = tables.field_names[input.name];
    input.addEventListener("input", () => {
      this.#typingIn = LOCATION_FIELDS.includes(input.name) ? input.name : "";
      this.#type(input.name, input.value);
    });
    input.addEventListener("blur", () => {
      this.#typingIn = "";
      refresh();
    });
    input.addEventListener("keydown", (event) => {
      const plain = !event.ctrlKey && !event.metaKey && !event.isComposing;
      if (event.key !== "Enter" || !plain || input.name === "RE") return;
      event.preventDefault();
      inputs
        .slice(inputs.indexOf(input) + 1)
        .find((next) => !next.readOnly)
        ?.focus();
    });
  }

  /**
   * @param {string} field
   * @param {string} text
   */
  #type(field, text) {
    this.keystrokes += 1;
    const draft = this.#draft;
    // DPT follows the type until the writer sets it to something else.
    const follows = field === "TYPE" && !draft.event && draft.value("DPT") === usualDept(draft);
    draft.type(field, text);
    if (follows && draft.value("DPT") !== usualDept(draft)) draft.type("DPT", usualDept(draft));
    refresh();
  }

  /**
   * @param {string} field
   * @param {string} text
   */
  fill(field, text) {
    this.#typingIn = "";
    for (const typeAhead of this.typeAheads) typeAhead.close();
    this.#type(field, text);
  }

  get #suggestions() {
    return this.inputs.LOC.readOnly ? [] : (this.verdict.place?.suggestions ?? []);
  }

  /** @param {number} index */
  pickSuggestion(index) {
    const text = this.#suggestions[index];
    if (text) this.fill("LOC", text);
  }

  /** @param {Draft} draft */
  show(draft) {
    const swapped = draft !== this.#draft;
    this.#draft = draft;
    if (swapped) {
      this.#typingIn = "";
      for (const typeAhead of this.typeAheads) typeAhead.close();
    }
    const { event, changes, overtaken } = draft;
    const editable = !event || mayAmend(event);
    for (const [field, input] of Object.entries(this.inputs)) {
      setValue(input, draft.value(field));
      const open = editable || field in changes || (field === "RE" && event?.state !== "closed");
      if (swapped || open || input !== document.activeElement) input.readOnly = !open;
      input.tabIndex = input.readOnly ? -1 : 0;
      input.toggleAttribute("data-edited", Boolean(event) && field in changes);
      const wrong =
        field === draft.refused || field in draft.conflicts || overtaken.includes(field);
      input.setAttribute("aria-invalid", String(wrong));
    }
    this.folding?.show(draft, editable);
    this.#showType(draft);
    const phone = this.inputs.PHN.value.trim();
    if (swapped || document.activeElement !== this.inputs.PHN) this.#phone = phone;
    this.verdict.update(draft, Boolean(this.#typingIn), this.#phone);
    const ofPhone = phone && phone === this.verdict.phone ? this.verdict.check : null;
    const calls = ofPhone?.phone_prior ?? 0;
    redraw(this.phoneCount, calls && [calls, phone], () => [calls > 0 && priorCount(calls, phone, this.press)]);
    const lists = this.root.querySelector(".lists");
    if (lists instanceof HTMLElement) drawLists(lists, event);
    const check = event?.state === "closed" ? null : this.verdict.check;
    drawAdvice(find(".advice", this.root), draft, this.#suggestions, check, ofPhone?.phone_earlier ?? [], {
      pick: (text) => this.fill("LOC", text),
      display: this.display,
      yield: (field) => {
        this.#draft.revert(field);
        this.#draft.save();
        refresh();
      },
    });
    drawLongFields(find(".long", this.root), event, this.#clippedFields(draft));
    this.story.draw(event);
  }

  /**
   * Measuring lays the page out, so it is done only when the answer may have changed.
   * @param {Draft} draft
   */
  #clippedFields(draft) {
    const filled = Object.values(this.inputs).filter((one) => draft.stored(one.name) && !isFolded(one));
    if (!unchanged(this, [this.#width, ...filled, ...filled.map(({ value }) => value)])) {
      const clipped = filled.filter((input) => input.scrollWidth > input.clientWidth);
      this.#clipped = clipped.map(({ name }) => name);
    }
    return this.#clipped;
  }

  /** @param {Draft} draft */
  #showType(draft) {
    const typed = draft.value("TYPE").trim();
    const type = typeFor(typed);
    const stored = draft.event && !("TYPE" in draft.changes) ? draft.event : null;
    const hazard = stored ? stored.hazard : Boolean(type?.hazard) || typed.endsWith("*");
    const unknown = typed && document.activeElement !== this.inputs.TYPE && !type ? notAType(typed) : "";
    const name = stored?.type_name ?? type?.name ?? unknown;
    const note = find(".type-name", this.root);
    note.classList.toggle("hazard", hazard);
    note.classList.toggle("unknown", !stored && !type);
    setText(note, hazard ? `HAZARD · ${name}` : name);
  }
}

/** @param {string} typed */
function notAType(typed) {
  const codes = typeChoices(typed).map(({ text }) => text);
  return codes.length ? `Not a type. Try ${codes.slice(0, 3).join(" or ")}` : "Not a type";
}

/**
 * @param {HTMLInputElement} input
 * @param {string} text
 */
function setValue(input, text) {
  if (input.value === text) return;
  const whole = input.selectionStart === 0 && input.selectionEnd === input.value.length;
  input.value = text;
  if (whole && input === document.activeElement) input.select();
}

/** @param {Draft} draft */
function usualDept(draft) {
  const hasFireArea = [...board.areas.values()].some(({ dept }) => dept === "F");
  return (hasFireArea && typeFor(draft.value("TYPE"))?.dept) || "";
}
