/** The form's inputs, kept in step with a draft. */
import { find, setText, unchanged } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { mayEdit } from "../board/select.js";
import { completeLocation } from "../link/api.js";
import { board } from "../link/store.js";
import { Draft } from "./draft.js";
import { drawAdvice, drawRemarks, followNewest } from "./notes.js";
import { drawLists } from "./premise.js";
import { TypeAhead } from "./typeahead.js";
import { typeChoices, typeFor } from "./calltypes.js";
import { LOCATION_FIELDS, Verdict } from "./verdict.js";

export { typeFor };

export class Mask {
  /** Counts edits, so that a second press after more typing is not taken for a double click. */
  keystrokes = 0;
  #draft = new Draft();
  /** The location field being typed in, which is checked when it is left. */
  #typingIn = "";
  #width = 0;
  /** @type {string[]} */
  #clipped = [];

  /**
   * @param {HTMLElement} root
   * @param {(number: string) => void} display
   */
  constructor(root, display) {
    this.root = root;
    this.display = display;
    this.verdict = new Verdict(root);
    const inputs = /** @type {HTMLInputElement[]} */ ([...root.querySelectorAll("[name]")]);
    this.inputs = Object.fromEntries(inputs.map((input) => [input.name, input]));
    this.typeAheads = [
      new TypeAhead(this.inputs.LOC, completeLocation, (text) => this.fill("LOC", text)),
      new TypeAhead(this.inputs.TYPE, typeChoices, (text) => this.fill("TYPE", text)),
    ];
    for (const input of inputs) this.#listen(input, inputs);
    followNewest(find(".remarks", root));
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
    const editable = !event || mayEdit(event);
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
    this.#showType(draft);
    this.verdict.update(draft, Boolean(this.#typingIn));
    const lists = this.root.querySelector(".lists");
    if (lists instanceof HTMLElement) drawLists(lists, event);
    const check = event?.state === "closed" ? null : this.verdict.check;
    drawAdvice(find(".advice", this.root), draft, this.#suggestions, check, {
      pick: (text) => this.fill("LOC", text),
      display: this.display,
      yield: (field) => {
        this.#draft.revert(field);
        this.#draft.save();
        refresh();
      },
    });
    drawRemarks(find(".remarks", this.root), event, this.#clippedFields(draft));
  }

  /**
   * Measuring lays the page out, so it is done only when the answer may have changed.
   * @param {Draft} draft
   */
  #clippedFields(draft) {
    const filled = Object.values(this.inputs).filter(({ name }) => draft.stored(name));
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
    const unknown = typed && document.activeElement !== this.inputs.TYPE ? "Not a type" : "";
    const name = stored?.type_name ?? type?.name ?? unknown;
    const note = find(".type-name", this.root);
    note.classList.toggle("hazard", hazard);
    note.classList.toggle("unknown", !stored && !type);
    setText(note, hazard ? `HAZARD · ${name}` : name);
  }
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
