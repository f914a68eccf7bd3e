/**
 * The command that an operator will want after an answer, and may not know.
 * @import {Answer} from "../base/types.js"
 */
import { split } from "../command/grammar.js";

/**
 * @param {string} sent
 * @param {Answer} answer
 */
export function nextStep(sent, { ok, lines = [] }) {
  const [verb] = split(sent);
  if (verb === "LT" && ok && lines.length) return "PN SHOWS THE WHOLE NOTE";
  const busy = lines.some((line) => /^\S+ IS (ON \d|OUT OF SERVICE)/.test(line));
  return verb === "D" && busy ? "PE TAKES A BUSY UNIT" : "";
}
