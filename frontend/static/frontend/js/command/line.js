/** The command line, with its history, its hint and the last answer. */
import { find, setText } from "../base/dom.js";
import { hintFor } from "./grammar.js";

const HISTORY = 100;
const BOUNCE_MS = 400;

export class CommandLine {
  /** @type {string[]} */
  #history = [];
  #recalled = 0;
  #unsent = "";
  #sentAt = Number.NEGATIVE_INFINITY;
  #restored = false;

  /**
   * @param {HTMLElement} root
   * @param {(line: string) => void} send
   */
  constructor(root, send) {
    this.root = root;
    this.input = /** @type {HTMLInputElement} */ (find("input", root));
    this.input.addEventListener("input", () => this.#changed());
    this.input.addEventListener("keydown", (event) => {
      if (event.isComposing || event.altKey) return;
      if (event.key === "ArrowUp" || event.key === "ArrowDown") {
        event.preventDefault();
        this.#recall(event.key === "ArrowUp" ? -1 : 1);
      } else if (event.key === "Enter" && !event.repeat) {
        const line = this.input.value.trim();
        // The second half of a double Enter must not overrule a refusal that nobody has read.
        const bounce = this.#restored && performance.now() - this.#sentAt < BOUNCE_MS;
        if (!line || bounce) return;
        event.stopPropagation();
        this.#sentAt = performance.now();
        this.clear();
        send(line);
      }
    });
  }

  clear() {
    this.#set("");
  }

  focus() {
    this.input.focus();
    this.input.select();
  }

  /** @param {string} line */
  remember(line) {
    if (line && this.#history.at(-1) !== line) this.#history.push(line);
    this.#history = this.#history.slice(-HISTORY);
    this.#recalled = this.#history.length;
  }

  /**
   * Put a refused line back, unless the next is already being typed. It is selected, so that
   * typing on replaces it.
   * @param {string} line
   */
  restore(line) {
    if (this.input.value) return;
    this.input.value = line;
    this.input.setSelectionRange(0, line.length);
    this.#restored = true;
  }

  /**
   * @param {string} sent
   * @param {string} message
   * @param {"ok" | "refused" | "waiting" | "unconfirmed"} tone
   */
  say(sent, message, tone) {
    const answer = find(".answer", this.root);
    answer.dataset.tone = tone;
    answer.title = message;
    setText(find(".echo", answer), sent.toUpperCase());
    setText(find(".message", answer), message);
  }

  /** A green ROUTED must not seem to be about the call that is being typed under it. */
  age() {
    const { dataset } = find(".answer", this.root);
    if (dataset.tone === "ok") dataset.tone = "old";
  }

  /** @param {number} step */
  #recall(step) {
    if (this.#recalled === this.#history.length) this.#unsent = this.input.value;
    this.#recalled = Math.max(0, Math.min(this.#history.length, this.#recalled + step));
    this.#set(this.#history[this.#recalled] ?? this.#unsent);
  }

  /** @param {string} line */
  #set(line) {
    this.input.value = line;
    this.#changed();
  }

  #changed() {
    this.#restored = false;
    const hint = find(".hint", this.root);
    setText(hint, hintFor(this.input.value));
    hint.title = hint.textContent ?? "";
  }
}
