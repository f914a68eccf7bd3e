/**
 * The masks for record checks, and the mouse's way to the reference files.
 * @import {Pane} from "./pane.js"
 * @import {MenuItem, Question} from "../base/popup.js"
 */
import { askFields, openMenu } from "../base/popup.js";
import { allAreas } from "../board/select.js";
import { reference } from "../link/api.js";
import { noticeItems } from "./notices.js";

/** @typedef {{title: string, start: string, verb?: string, questions: Question[]}} Mask */

/** @type {(label: string) => Question} */
const optional = (label) => ({ label, optional: true });
/** @type {(title: string, start: string, example: string) => Mask} */
const file = (title, start, example) => ({
  title,
  start,
  verb: "Search",
  questions: [optional(`Words, such as ${example}`)],
});

/** What each record check asks, at a console or in a car. */
export const CHECKS = {
  QV: [{ label: "Plate" }, optional("State")],
  QN: [{ label: "Last name" }, { label: "First name" }, optional("Born, MM/DD/YYYY")],
  QG: [{ label: "Serial" }, optional("Make")],
  QA: [{ label: "Serial" }, optional("Type")],
};

/** @type {Mask[]} */
const MASKS = [
  { title: "Plate", start: "QV", questions: CHECKS.QV },
  { title: "Name", start: "QN", questions: CHECKS.QN },
  { title: "Gun", start: "QG", questions: CHECKS.QG },
  { title: "Article", start: "QA", questions: CHECKS.QA },
  {
    title: "Put a plate on the hot list",
    start: "HL.V",
    verb: "Add",
    questions: [{ label: "Plate" }, { label: "Why it is wanted" }],
  },
  {
    title: "History",
    start: "HI",
    verb: "List",
    questions: [{ label: "Address, telephone number or unit" }],
  },
  file("Telephone directory", "TD", "TOW"),
  file("Personnel", "PF", "SPANISH"),
  file("Vehicles", "VF", "K9"),
  file("Duty roster", "RF", "DAY"),
];

/**
 * @param {Pane} pane
 * @param {HTMLElement} anchor
 */
export function inquiryMenu(pane, anchor) {
  const allowed = new Set(reference.commands.map(({ verb }) => verb));
  const items = MASKS.filter(({ start }) => allowed.has(start.slice(0, 2))).map((mask) => ({
    label: `${mask.title}…`,
    command: mask.start,
    act: () => fill(pane, mask),
  }));
  openMenu(anchor, "Look up", [...items, ...noticeItems(pane, anchor)]);
}

/**
 * @param {Pane} pane
 * @param {string} id
 * @returns {MenuItem}
 */
export function carStopItem(pane, id) {
  const questions = [{ label: "Plate, or PLATE/STATE" }, { label: "Place" }];
  const mask = { title: `Car stop by ${id}`, start: `TS.${id}`, questions };
  return { label: "Car stop and check…", command: `TS.${id}.plate`, act: () => fill(pane, mask) };
}

/** @param {Pane} pane */
export function askWatchLogOn(pane) {
  /** @type {(names: string[]) => [string, string][]} */
  const choices = (names) => names.map((name) => [name, name]);
  const areas = allAreas().flatMap(({ kind, name }) => (kind === "radio" ? [name] : []));
  const days = ["MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"];
  const { watches } = reference;
  fill(pane, {
    title: "Log a watch on from the roster",
    start: "LW",
    verb: "Log on",
    questions: [
      { label: "Watch", options: watches.length ? choices(watches) : undefined },
      { ...optional("Area"), options: [["", "All of my department"], ...choices(areas)] },
      { ...optional("Day"), options: [["", "Today"], ...choices(days)] },
    ],
  });
}

/**
 * @param {Pane} pane
 * @param {Mask} mask
 */
function fill(pane, { title, start, verb = "Check", questions }) {
  askFields(pane, title, verb, start, questions);
}
