/**
 * The mouse's way to the tow rotation.
 * @import {MenuItem} from "../base/popup.js"
 */
import { commandsUnits } from "../base/page.js";
import { ask } from "../base/popup.js";
import { typedNumber } from "../board/select.js";

/** @type {[string, string][]} */
const ANSWERS = [
  ["A", "Accepted"],
  ["D", "Declined"],
  ["N", "No answer"],
  ["O", "Owner's choice"],
];

/**
 * @param {(command: string) => void} run
 * @param {string} number the event's
 * @returns {MenuItem[]}
 */
export function towItems(run, number) {
  const start = `TW.${typedNumber(number)}`;
  const command = (/** @type {string[]} */ answers) => [start, ...answers].join(".");
  const equipment = { label: "Equipment, such as HEAVY", optional: true };
  const answer = [{ label: "Answer", options: ANSWERS }, { label: "Note", optional: true }];
  const call = () => ask({ title: "Tow", verb: "Next company", questions: [equipment], command, run });
  const log = () => ask({ title: "The tow's answer", verb: "Log it", questions: answer, command, run });
  if (!commandsUnits) return [];
  return [
    { label: "Call a tow…", command: start, act: call },
    { label: "Log the tow's answer…", command: `${start}.answer`, act: log },
  ];
}
