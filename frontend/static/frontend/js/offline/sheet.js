/**
 * The board's copy, and the sheet that a room works from when the server is gone.
 * @import {EventRow, Remark, SummaryEvent} from "../base/types.js"
 */
import { el } from "../base/dom.js";
import { allEvents, allUnits, heldAreas, naturally } from "../board/select.js";
import {
  flagNames,
  isUnverified,
  ownPlace,
  placeInFull,
  shortNumber,
  troubleWord,
} from "../board/words.js";
import { statusWords, typeOf, unitName } from "../board/words.js";
import { stamp } from "../link/clock.js";
import { board } from "../link/store.js";
import { keepCopy } from "./copy.js";
import { fieldList, offerSheet } from "./paper.js";

export function keepBoard() {
  keepCopy({
    name: "board",
    version: () => board.seq,
    read: () => ({ seq: board.seq, rows: board.rows() }),
    restore({ seq, rows }) {
      board.replace(rows);
      Object.assign(board, { seq, fromCopy: true });
    },
  });
  offerSheet("BOARD", () => (board.seq === null ? null : areaSheets()));
}

/** @param {EventRow} event */
const where = (event) => placeInFull(event) + (isUnverified(event) ? " (UNVERIFIED)" : "");

/**
 * @param {string} title
 * @param {string[]} heads
 * @param {string[][]} rows
 */
function table(title, heads, rows) {
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const row = (tag, cells) => el("tr", {}, ...cells.map((cell) => el(tag, {}, cell)));
  const body = el("tbody", {}, ...rows.map((cells) => row("td", cells)));
  return [
    el("h3", {}, `${title}: ${rows.length || "none"}`),
    rows.length > 0 && el("table", {}, el("thead", {}, row("th", heads)), body),
  ];
}

/** One's own areas first, since theirs is the page that is needed first. */
function areaSheets() {
  const [events, units] = [allEvents(), allUnits()];
  const own = new Set(heldAreas().map(({ name }) => name));
  const names = [...new Set([...events, ...units].map(({ area }) => area))];
  names.sort((a, b) => Number(own.has(b)) - Number(own.has(a)) || naturally(a, b));
  if (!names.length) return [el("h2", {}, "No open events and no units")];
  return names.map((name) => {
    const its = events.filter(({ area }) => area === name);
    const cars = units
      .filter(({ area }) => area === name)
      .map((unit) => [
        unitName(unit),
        `${troubleWord(unit)} ${statusWords(unit.status).name}`.trim(),
        stamp(unit.status_at),
        shortNumber(unit.event ?? ""),
        unit.type,
        [...new Set([ownPlace(unit), unit.place])].filter(Boolean).join(", CALL AT "),
      ]);
    const unsent = its.filter(({ state }) => state !== "dispatched");
    const heads = ["Event", "Prec", "State", "At", "Type", "Beat", "Location", "Units"];
    return el(
      "section",
      {},
      el("h2", {}, `AREA ${name}`),
      ...table("Events", heads, its.map(summaryLine)),
      unsent.length > 0 && el("h3", {}, "Queued and waiting, in full"),
      ...unsent.map((event) => fullText(event, board.detail(event.number)?.remarks ?? [])),
      ...table("Units", ["Unit", "Status", "Since", "Event", "Type", "Location"], cars),
    );
  });
}

/** @param {SummaryEvent} event */
const summaryLine = (event) => [
  shortNumber(event.number),
  String(event.precedence),
  event.state,
  stamp(event.routed_at),
  typeOf(event),
  event.beat,
  where(event),
  event.units.join(" "),
];

/**
 * @param {EventRow} event
 * @param {Remark[]} remarks
 */
export function fullText(event, remarks) {
  const { location, number, precedence } = event;
  const rest = Object.entries(event.form).filter(([name]) => !["TYPE", "LOC", "RE"].includes(name));
  const said = remarks.map(({ at, position, author, text }) =>
    [stamp(at), position || author, text].join(" "),
  );
  const type = `${typeOf(event)} ${event.type_name}${event.hazard ? " · HAZARD" : ""}`;
  return el(
    "div",
    "full",
    el("h4", {}, `${number} · PREC ${precedence} · ${type} · ${stamp(event.routed_at)}`),
    fieldList([
      ["LOC", where(event)],
      ["NEAR", location?.cross_streets?.filter(Boolean).join(" AND ")],
      ["FLAGS", location?.lists_searched ? flagNames(location.flags) : "NOT CHECKED"],
      ["NOTE", location?.advice],
      ...rest,
      ["CASE", event.case_number],
      ["RE", said.join("\n")],
    ]),
  );
}
