/**
 * What surrounds the form in a pane: the event's heading, its buttons, its units, and listings.
 * @import {EventDetail} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { button, el, find, redraw, setText } from "../base/dom.js";
import { LiveList } from "../base/list.js";
import { commandsUnits } from "../base/page.js";
import { drawEventRow, drawUnitRow, stateBadge, unitTag } from "../board/rows.js";
import { displayCommand, mayEdit, summaryUnits, typedNumber } from "../board/select.js";
import { shortNumber, statusWords, unitName } from "../board/words.js";
import { typeFor } from "../form/mask.js";
import { fact } from "../form/verdict.js";
import { local, now, stamp, timer } from "../link/clock.js";
import { board } from "../link/store.js";
import { warningMark } from "./confirm.js";
import { askDiscard, askRoute, eventMenu } from "./eventmenu.js";
import { fireMarks } from "./fire.js";
import { MiniMap } from "./minimap.js";
import { outcomeOf } from "./prior.js";
import { Recommender } from "./recommend.js";
import { drawWhoseCall } from "./samecall.js";
import { askReport } from "./report.js";
import { unitMenu } from "./unitmenu.js";

const PAGE_ROWS = 100;
const OLD_MS = 24 * 3600 * 1000;
/** More than the widest line shows. The unit summary has them all. */
const MOST_CHIPS = 60;
/** The type fills DPT by itself, far down the form. @type {Record<string, string>} */
const SIDES = { F: "FIRE ONLY", C: "POLICE AND FIRE" };

/**
 * @param {Pane} pane
 * @returns {() => void} draws it
 */
export function paneView(pane) {
  const available = commandsUnits ? availableLine(pane) : null;
  const recommender = commandsUnits ? new Recommender(pane) : null;
  const map = new MiniMap(pane);
  for (const box of [".heading", ".assigned", ".available"]) countCutOff(find(box, pane.root));
  return () => {
    pane.draw();
    drawHeading(pane);
    drawActions(pane);
    drawAssigned(pane);
    recommender?.draw();
    drawListing(pane);
    map.draw();
    if (pane.keepsCalls) drawWhoseCall(pane);
    else if (!pane.root.hasAttribute("data-folded")) available?.();
  };
}

/** @param {Pane} pane */
function drawHeading(pane) {
  const event = pane.draft?.event;
  const precedence = typeFor(pane.draft?.value("TYPE") ?? "")?.precedence;
  const area = pane.mask.verdict.check?.area;
  const root = find(".heading", pane.root);
  root.dataset.precedence = String((event ? event.precedence : precedence) ?? "");
  const sides = SIDES[pane.draft?.value("DPT").trim().toUpperCase() ?? ""];
  redraw(root, event ? [event, isOld(event), mayEdit(event)] : [precedence, area, sides], () =>
    event
      ? eventHeading(pane, event)
      : [
          el("h2", {}, "NEW CALL"),
          fact("PREC", precedence?.toString()),
          fact("TO AREA", area),
          sides && el("span", "mark fire", sides),
        ],
  );
}

/** @param {EventDetail} event */
const isOld = ({ closed_at }) => now() - Date.parse(closed_at ?? "") > OLD_MS;

/**
 * @param {Pane} pane
 * @param {EventDetail} event
 */
function eventHeading(pane, event) {
  const closed = event.state === "closed";
  const ending = [event.closed_as, event.duplicate_of && `of ${shortNumber(event.duplicate_of)}`];
  const { date, year } = local(event.routed_at);
  const acknowledge = () => pane.press(`EN.${typedNumber(event.number)}`);
  return [
    stateBadge(event),
    el("h2", {}, event.number),
    isOld(event) && el("b", "mark due whole", `OLD ${date} ${year}`),
    event.kind === "on_view" && el("b", "mark warn whole", "ON VIEW"),
    Boolean(event.hits?.length) && el("b", "mark danger whole", "HIT"),
    warningMark(pane, event),
    el("span", "state", [event.state, ...ending].filter(Boolean).join(" ")),
    event.late && el("span", { class: "mark", title: "Entered after the fact" }, "LATE"),
    ...fireMarks(pane, event),
    closed && fact("MIR", `${event.mir ?? ""}${event.disposition ?? ""}`),
    fact("CASE", event.case_number, "case"),
    event.alert &&
      event.alert !== event.warning &&
      mayEdit(event) &&
      button({ class: "mark alert", title: `${event.alert}: mark as seen (EN)` }, acknowledge, event.alert),
    event.held_for && el("span", "mark quiet whole", `HELD FOR ${event.held_for}`),
    fact("CH", event.channel),
    fact("AT", stamp(event.routed_at), "minor"),
    fact("AREA", event.area),
    fact("ORIG", [event.origin, event.taken_by].filter(Boolean).join("/"), "minor"),
  ];
}

/** @param {Pane} pane */
function drawActions(pane) {
  const { draft } = pane;
  const event = draft?.event;
  const state = { isNew: !event, open: event?.state !== "closed" };
  const root = find(".actions", pane.root);
  redraw(root, state, () => {
    const more = button("more", () => eventMenu(pane, more), "Event ▾");
    const main = (/** @type {string} */ label, /** @type {string} */ command) =>
      button(
        { class: "primary", title: `${command} on the command line, or Ctrl+Enter` },
        () => (pane.keepsCalls ? pane.submit() : pane.press(command)),
        label,
        el("kbd", {}, command),
      );
    return [
      button("discard", () => askDiscard(pane.draft), "Discard"),
      state.isNew && !commandsUnits && button("", () => askReport(pane), "Report…"),
      state.isNew && button("", () => askRoute(pane), "Route to…"),
      !state.isNew && more,
      state.isNew ? main("Route", "R") : state.open && main("Save", "UP"),
      !pane.keepsCalls &&
        button({ class: "quiet", "aria-label": "Put it away", title: "Put it away (Alt+Z)" }, () => pane.putAway(), "✕"),
    ];
  });
  root.toggleAttribute("data-dirty", Boolean(draft?.dirty));
}

/** @param {Pane} pane */
function drawAssigned(pane) {
  const event = pane.draft?.event;
  const present = event?.units ?? [];
  const earlier = [...new Set(event?.assignments.map((row) => row.unit))].filter(
    (id) => !present.includes(id),
  );
  const statuses = present.map((id) => [board.units.get(id)?.status, board.units.get(id)?.status_at]);
  redraw(find(".assigned", pane.root), [present, earlier, statuses], () => [
    ...present.map((id) => {
      if (pane.keepsCalls || !commandsUnits) return progressOf(id);
      const tag = button({ class: "chip", "data-unit": id }, () => unitMenu(pane, id, tag));
      tag.append(unitTag(id));
      return tag;
    }),
    earlier.length > 0 && el("span", "earlier", `// ${earlier.join(" ")}`),
  ]);
}

/** In words that a writer can pass on to the caller. @param {string} id */
function progressOf(id) {
  const { status = "", status_at: since } = board.units.get(id) ?? {};
  const attributes = { class: "unit-tag progress", "data-status": status };
  return el("span", attributes, el("b", {}, id), ` ${statusWords(status).name} `, since && timer(since));
}

/**
 * @param {Pane} pane
 * @returns {() => void} draws it
 */
function availableLine(pane) {
  const root = find(".available", pane.root);
  /** @type {LiveList<import("../base/types.js").Unit>} */
  const list = new LiveList(root, {
    key: (unit) => unit.id,
    create: (id) => {
      const attributes = { class: "chip", "data-unit": id, "data-status": "available" };
      const chip = button(attributes, () => unitMenu(pane, id, chip));
      return chip;
    },
    update: (chip, unit) => setText(chip, unitName(unit)),
  });
  return () => {
    const free = summaryUnits().filter((unit) => unit.status === "available" && !unit.in_trouble);
    list.show(free.slice(0, MOST_CHIPS));
    root.dataset.undrawn = String(Math.max(0, free.length - MOST_CHIPS));
  };
}

/** @param {Pane} pane */
function drawListing(pane) {
  const { listing } = pane.display;
  redraw(find(".listing", pane.root), listing, () => {
    if (!listing) return [];
    const { events = [], units = [], lines = [], show = "" } = listing.answer;
    const rows = [
      ...events.map((event) => {
        const row = button("row event-row", () => pane.press(displayCommand(event.number)));
        drawEventRow(row, event);
        const { date, year, minutes } = local(event.routed_at);
        if (listing.history) {
          setText(find(".time", row), `${date} ${year} ${minutes}`);
          find(".tail", row).prepend(...outcomeOf(event));
        }
        return row;
      }),
      ...units.map((unit) => {
        const row = button("row unit-row", () => unitMenu(pane, unit.id, row));
        drawUnitRow(row, unit);
        return row;
      }),
    ];
    /** @type {Record<string, string>} */
    const titles = { events: "EVENT SUMMARY", units: "UNIT SUMMARY" };
    const title = listing.history ? "HISTORY" : (titles[show] ?? "ANSWER");
    const text = lines.map((line) => el("span", {}, `${line}\n`));
    return [
      el(
        "header",
        {},
        el("h2", {}, title),
        fact("AS OF", local(listing.at).seconds),
        el(
          "span",
          "push",
          !listing.history &&
            rows.length >= PAGE_ROWS &&
            button("", () => pane.press("P", show === "units" ? "UN-SUM" : "EV-SUM"), "Next page"),
          button("", () => pane.closeListing(), "Back", el("kbd", {}, "Esc")),
        ),
      ),
      countCutOff(
        show === "lines"
          ? el("pre", { tabindex: "0" }, ...text)
          : el("div", { class: listing.history ? "rows dated" : "rows", "data-empty": "Nothing to list." }, ...rows),
      ),
      listing.history && text.length > 0 && countCutOff(el("pre", { tabindex: "0" }, ...text)),
    ];
  });
}
