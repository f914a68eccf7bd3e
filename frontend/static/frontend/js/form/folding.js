/**
 * Folds away the fields of a routed event that say nothing. A folded field keeps its place in the
 * order of Tab, and the caret's arrival in one brings them all back.
 * @import {Draft} from "./draft.js"
 */
import { find, onPress } from "../base/dom.js";
import { refresh } from "../base/screen.js";

/** In twelfths of a line. */
const TWO_LINES = 24;

export class Folding {
  /** The draft whose fields have been brought back. @type {Draft | null} */
  #opened = null;
  /** @type {Draft | null} */
  #draft = null;

  /** @param {HTMLElement} mask */
  constructor(mask) {
    this.mask = mask;
    this.root = find(".details", mask);
    this.opener = find(".unfold", mask);
    this.fields = [...this.root.querySelectorAll("input")].map((input) => ({
      input,
      box: /** @type {HTMLElement} */ (input.parentElement),
    }));
    for (const { input, box } of this.fields) {
      input.addEventListener("focus", () => {
        if (!box.hasAttribute("data-folded")) return;
        this.#opened = this.#draft;
        refresh();
      });
    }
    onPress(this.opener, () => this.fields.find(({ input }) => isFolded(input))?.input.focus());
  }

  /**
   * @param {Draft} draft
   * @param {boolean} editable
   */
  show(draft, editable) {
    const same = draft === this.#draft;
    this.#draft = draft;
    const caret = document.activeElement;
    // Between two fields, the caret is on the body for an instant.
    if (!same || caret?.matches(".command input")) this.#opened = null;
    const open = !draft.event || this.#opened === draft;
    const typing = same && !open && (this.root.contains(caret) || caret === document.body);
    const { changes } = draft;
    for (const { input, box } of this.fields) {
      const { name } = input;
      const idle = !open && !(name in changes) && name !== draft.refused && input !== caret;
      const folds = idle && saysNothing(draft, name);
      const was = isFolded(input);
      // While someone types here, no field leaves, and one that a colleague fills joins at the end.
      box.toggleAttribute("data-last", typing && (box.hasAttribute("data-last") || (was && !folds)));
      box.toggleAttribute("data-folded", folds && (was || !typing));
    }
    const shown = this.fields.filter(({ input }) => !isFolded(input));
    const spans = shown.reduce((sum, { box }) => sum + Number(box.dataset.span), 0);
    this.mask.toggleAttribute("data-few-fields", spans <= TWO_LINES);
    const hidden = !editable || shown.length === this.fields.length;
    if (this.opener.hidden !== hidden) this.opener.hidden = hidden;
  }
}

/** @param {HTMLElement} input */
export const isFolded = (input) => Boolean(input.parentElement?.hasAttribute("data-folded"));

/**
 * The beat is among the location's facts, and one department alone is the usual thing.
 * @param {Draft} draft
 * @param {string} field
 */
function saysNothing(draft, field) {
  const text = draft.value(field);
  if (field === "BEAT") return !text || Boolean(draft.event?.location.status);
  return !text || (field === "DPT" && text !== "C");
}
