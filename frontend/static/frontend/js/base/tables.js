/**
 * The server's tables of statuses, verbs and form fields, from frontend/tables.py. They are part of
 * the page, so they are here before the first answer and in a copy opened without the server.
 *
 * @typedef {object} Tables
 * @property {Record<string, {name: string, letter: string, color: string, on_event: boolean,
 *   off_event: boolean, on_the_way: boolean, arrival: boolean,
 *   likely: string[]} | undefined>} statuses
 * @property {Record<string, {label: string, of_event: boolean,
 *   sets_status: boolean} | undefined>} verbs
 * @property {Record<string, {name: string, roles: string[], labels: Record<string, string>}>} parties
 * @property {string[]} caller_fields
 * @property {Record<string, string>} field_names
 * @property {{field: string, label: string, hazard: boolean}[]} car_fields
 */
import { find } from "./dom.js";

/** @type {Tables} */
export const tables = JSON.parse(find("#tables").textContent ?? "");

// The page's security policy allows no inline style sheet, so these rules join the first one.
for (const [status, row] of Object.entries(tables.statuses)) {
  document.styleSheets[0].insertRule(`[data-status="${status}"] { --status: var(--${row?.color}) }`);
}
