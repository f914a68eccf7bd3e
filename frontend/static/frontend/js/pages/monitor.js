/**
 * The status monitor, for a wall or a second screen.
 * @import {SummaryEvent, SummaryUnit} from "../base/types.js"
 */
import { cutOff, whenBoxesChange } from "../base/cutoff.js";
import { el, find, redraw, setText } from "../base/dom.js";
import { onRefresh } from "../base/screen.js";
import { lastKnown } from "../board/emergency.js";
import { overdueMark, stateBadge, unverifiedMark } from "../board/rows.js";
import { allEvents, allUnits, inTrouble, naturally } from "../board/select.js";
import { announce, drawStatus } from "../board/status.js";
import {
  boardType,
  placeInFull,
  premiseOf,
  shortNumber,
  troubleWord,
  unitName,
} from "../board/words.js";
import { timer } from "../link/clock.js";
import { connect } from "../link/socket.js";
import { board } from "../link/store.js";

const DENSITIES = ["roomy", "close", "double", "packed", "bare"];
/** @type {Record<string, string>} */
const REQUESTS = { contact: "RADIO CONTACT", text: "MESSAGE" };

/**
 * Nobody scrolls a wall: a list that would overflow is set more tightly, and says so
 * if that is not enough.
 * @param {HTMLElement} list
 */
function fit(list) {
  // Trying each density lays the page out, so only when the list or its room has changed.
  const room = `${board.seq} ${innerWidth} ${innerHeight} ${list.childElementCount}`;
  if (list.dataset.fitted === room) return;
  list.dataset.fitted = room;
  for (const density of DENSITIES) {
    list.dataset.density = density;
    const fits = list.scrollHeight <= list.clientHeight && list.scrollWidth <= list.clientWidth;
    list.parentElement?.toggleAttribute("data-overflowing", !fits);
    if (fits) return;
  }
  countHidden(list);
}

/** @param {HTMLElement} list */
function countHidden(list) {
  const count = cutOff(list.querySelectorAll("li"), list).length;
  list.parentElement?.setAttribute("data-more", count ? `: ${count} MORE` : "");
}

/** @param {SummaryUnit} unit */
function unitTile(unit) {
  const event = board.events.get(unit.event ?? "");
  const sent = unit.status === "dispatched";
  return el(
    "li",
    { "data-unit": unit.id, "data-status": unit.status },
    el("b", {}, unitName(unit), unit.event && el("span", {}, `/${shortNumber(unit.event)}`)),
    unit.in_trouble && el("span", "mark danger", "HELP"),
    unit.overdue && overdueMark(),
    timer(unit.status_at),
    event &&
      el(
        "small",
        {},
        sent && el("span", { class: "mark warn", title: "Dispatched, not yet en route" }, "D"),
        unverifiedMark(event),
        `${unit.type} ${unit.destination ? `TO ${unit.destination.text}` : unit.place} ${unit.destination ? "" : premiseOf(event.location)}`,
      ),
  );
}

/** @param {SummaryEvent} event */
const callTile = (event) =>
  el(
    "li",
    { "data-event": event.number },
    stateBadge(event),
    el("b", {}, `${shortNumber(event.number)} ${boardType(event)} `, unverifiedMark(event)),
    el("span", {}, event.overdue && overdueMark(), " ", timer(event.routed_at)),
    el("small", {}, event.held_for && `FOR ${event.held_for} · `, placeInFull(event)),
  );

function drawUnits() {
  const units = allUnits();
  for (const node of document.querySelectorAll("[data-statuses]")) {
    const column = /** @type {HTMLElement} */ (node);
    const here = units.filter(({ status }) => column.dataset.statuses?.split(" ").includes(status));
    setText(find(".count", column), String(here.length));
    const versions = here.map((unit) => board.events.get(unit.event ?? "")?.version);
    redraw(find("ul", column), [here, versions], () => here.map(unitTile));
    fit(find("ul", column));
  }
}

/**
 * @param {string} heading
 * @param {SummaryEvent[]} events
 */
const callGroup = (heading, events) =>
  el("section", {}, el("h3", {}, heading), el("ul", {}, ...events.map(callTile)));

function drawCalls() {
  const list = find("#waiting .beats");
  const waiting = allEvents().filter(({ state }) => state !== "dispatched");
  const beats = [...new Set(waiting.map(({ beat }) => beat))].sort(naturally);
  setText(find("#waiting .count"), String(waiting.length));
  redraw(list, [waiting, innerWidth, innerHeight], () =>
    beats.map((beat) =>
      callGroup(
        beat ? `BEAT ${beat}` : "NO BEAT",
        waiting.filter((event) => event.beat === beat),
      ),
    ),
  );
  fit(list);
  // What is cut off must be the least urgent calls, and not the last beats.
  if (list.childElementCount > 1 && find("#waiting").hasAttribute("data-overflowing")) {
    list.replaceChildren(callGroup("MOST URGENT FIRST", waiting));
    fit(list);
  }
}

function drawEmergencyLine() {
  const units = inTrouble();
  const critical = allEvents().filter(({ precedence }) => precedence === 0);
  redraw(find("#critical ul"), [units, critical], () => [
    ...units.map((unit) =>
      el(
        "li",
        {},
        el("b", {}, `${unit.id} ${troubleWord(unit)}`),
        ...lastKnown(unit),
      ),
    ),
    ...critical.map((event) =>
      el(
        "li",
        {},
        el("b", {}, `${shortNumber(event.number)} ${boardType(event)}`),
        unverifiedMark(event),
        el("span", {}, placeInFull(event)),
        el("b", {}, event.units.join(" ") || "NO UNIT"),
        timer(event.routed_at),
      ),
    ),
  ]);
}

function drawRequests() {
  const requests = [...board.messages.values()].filter(
    ({ from, kind, to }) => board.units.has(from) && kind in REQUESTS && board.areas.has(to),
  );
  redraw(find("#requests ul"), requests, () =>
    requests.map(({ from, kind, sent_at }) =>
      el("li", {}, el("b", {}, from), REQUESTS[kind], timer(sent_at)),
    ),
  );
}

for (const list of [find("#critical ul"), find("#requests ul")]) {
  whenBoxesChange([list], () => countHidden(list));
}
onRefresh(drawEmergencyLine);
onRefresh(drawRequests);
onRefresh(drawCalls);
onRefresh(drawUnits);
onRefresh(drawStatus);
connect({ staffing: false, onNotice: (notice) => notice.areas.length || announce(notice) });
