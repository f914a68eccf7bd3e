/** The command line, with its history, its hint and the last answer. */
import { cutOff, whenBoxesChange } from "../base/cutoff.js";
import { el, find, setText, unchanged } from "../base/dom.js";
import { withCase } from "../link/wording.js";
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
  /** When the first key of the line was typed. One that was put there has been read. */
  #begunAt = Number.POSITIVE_INFINITY;
  /** The last answer, with its lines. @type {string[]} */
  said = [];

  /**
   * @param {HTMLElement} root
   * @param {(line: string, begunAt: number) => void} send
   * @param {(line: string) => string} warningFor shown in place of the line's syntax
   */
  constructor(root, send, warningFor) {
    this.root = root;
    this.warningFor = warningFor;
    whenBoxesChange([find(".lines", root), find(".answer", root)], () => this.#count());
    this.input = /** @type {HTMLInputElement} */ (find("input", root));
    this.input.addEventListener("input", () => {
      if (this.input.value.length < 2) this.#begunAt = Number.POSITIVE_INFINITY;
      if (this.input.value) this.#begunAt = Math.min(this.#begunAt, performance.now());
      this.#changed();
    });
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
        // The line may open a dialog, whose button this same Enter would then press.
        event.preventDefault();
        this.#sentAt = performance.now();
        const begunAt = this.#begunAt;
        this.clear();
        send(line, begunAt);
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
   * @param {"ok" | "hit" | "refused" | "waiting" | "unconfirmed"} tone
   * @param {string[]} [lines]
   */
  say(sent, message, tone, lines = []) {
    this.said = [message, ...lines.map(withCase)].filter(Boolean);
    const items = lines.map((line) => el("li", {}, withCase(line)));
    // Even an empty list is given a node, so that the new answer is measured.
    find(".lines", this.root).replaceChildren("", ...items);
    const answer = find(".answer", this.root);
    answer.dataset.tone = tone;
    answer.title = message;
    setText(find(".echo", answer), sent.toUpperCase());
    setText(find(".message", answer), message);
  }

  #count() {
    const [answer, lines] = [find(".answer", this.root), find(".lines", this.root)];
    const clamped = answer.scrollHeight > answer.clientHeight + 2;
    const count = cutOff(lines.children, lines).length + Number(clamped);
    setText(find(".rest", this.root), count ? `+${count} more` : "");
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
    this.#begunAt = Number.POSITIVE_INFINITY;
    this.#changed();
  }

  #changed() {
    this.#restored = false;
    this.hint();
  }

  hint() {
    const line = this.input.value;
    const warning = this.warningFor(line);
    if (unchanged(this, [line, warning, this.#restored])) return;
    const hint = find(".hint", this.root);
    hint.toggleAttribute("data-warning", Boolean(warning));
    setText(hint, warning || (this.#restored ? "" : hintFor(line)));
    hint.title = hint.textContent ?? "";
  }
}
