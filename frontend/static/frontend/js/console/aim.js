/**
 * Keeps a command from acting on something other than what the operator was looking at.
 * @import {Draft} from "../form/draft.js"
 */
import { allUnits } from "../board/select.js";
import { actsOnDisplay } from "../command/grammar.js";

/** A line begun this soon after a refusal was begun without reading it. */
const READING_MS = 1500;

/**
 * Asked when a command's turn comes: why it must not go, or "".
 * @typedef {(line: string, displayed: Draft | null) => string} Doubt
 */

/**
 * @param {{draft: Draft | null}} pane
 * @returns {Doubt}
 */
export function sameDisplay({ draft }) {
  return (line, displayed) =>
    displayed !== draft && actsOnDisplay(line) ? "THE DISPLAY CHANGED. LOOK, AND TRY AGAIN" : "";
}

/** @param {string} id */
export function sameJob(id) {
  const job = () => allUnits().find((unit) => unit.id === id)?.event;
  const before = job();
  return () => (job() === before ? "" : `${id}'S EVENT CHANGED. LOOK, AND TRY AGAIN`);
}

/** A refused `EN.1234` leaves the last event displayed, and is often quicker than the typist. */
export class Refusal {
  line = "";
  #at = Number.NEGATIVE_INFINITY;

  /** @param {string} line */
  note(line = this.line) {
    this.line = line;
    this.#at = performance.now();
  }

  clear() {
    this.#at = Number.NEGATIVE_INFINITY;
  }

  /** @param {number} begunAt when the operator began the next command */
  unreadAt(begunAt) {
    return begunAt - this.#at < READING_MS;
  }
}
