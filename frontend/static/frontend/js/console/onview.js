/**
 * `D..2B7` on a new form makes it an on-view event, with the car at the scene. A form that names
 * a caller is a telephone call, and goes by `RD` instead.
 * @import {Draft} from "../form/draft.js"
 */
import { tables } from "../base/tables.js";
import { split } from "../command/grammar.js";

/**
 * @param {string} line
 * @param {Draft | null | undefined} draft
 */
function dispatchesForm(line, draft) {
  const [verb, number] = split(line);
  return verb === "D" && number === "" && Boolean(draft) && !draft?.event;
}

/** @param {Draft | null | undefined} draft */
export const hasCaller = (draft) =>
  tables.caller_fields.some((field) => draft?.value(field).trim());

/**
 * The line to send for the one that was given.
 * @param {string} line
 * @param {Draft | null | undefined} draft
 */
export const lineFor = (line, draft) =>
  dispatchesForm(line, draft) && hasCaller(draft) ? ["RD", ...split(line).slice(2)].join(".") : line;

/**
 * What the operator must know before sending the line.
 * @param {string} line
 * @param {Draft | null} draft
 */
export function warningFor(line, draft) {
  if (!dispatchesForm(line, draft)) return "";
  return hasCaller(draft)
    ? `Goes as ${lineFor(line, draft)}: this call has a caller, so it is routed and dispatched`
    : "ON VIEW: the car is put at the scene. For a telephone call, use RD.unit";
}
