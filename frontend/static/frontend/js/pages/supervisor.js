/**
 * The supervisor's console: every area's backlog, who holds what, and the alerts.
 * @import {Alert, Area, SummaryEvent, SummaryUnit} from "../base/types.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { button, el, find, redraw, setText } from "../base/dom.js";
import { LiveList } from "../base/list.js";
import { newId } from "../base/page.js";
import { onRefresh } from "../base/screen.js";
import { drawEmergencies } from "../board/emergency.js";
import { drawEventRow, drawUnitRow } from "../board/rows.js";
import { allAreas, allEvents, allUnits, heldAreas } from "../board/select.js";
import { announce, drawStatus } from "../board/status.js";
import { shortNumber, typeOf } from "../board/words.js";
import { play, soundButton } from "../console/sound.js";
import { sendCommand } from "../link/api.js";
import { stamp, timer } from "../link/clock.js";
import { connect } from "../link/socket.js";
import { board } from "../link/store.js";
import { drawLocks } from "../session/locks.js";
import { keepBoard } from "../offline/sheet.js";

const KINDS = { radio: "radio", chief: "chief", phone: "telephone" };

/** @param {string} command */
async function run(command) {
  // The button is about to go, and would take the keyboard's place on the page with it.
  if (document.activeElement?.closest("#alerts")) find("#alerts").focus();
  const answer = await sendCommand(newId(), { command, key: "SEND" });
  setText(find("#answer"), answer?.message ?? "NOT CONFIRMED: THE SERVER DID NOT ANSWER");
}

/** @param {Area} area */
function holder({ operator, staffed, vacancy, covered_by }) {
  const who = operator && `${operator.username} ${operator.serial}`;
  if (staffed) return el("td", {}, who);
  const state = vacancy === "collapsed" ? "COLLAPSED" : who ? `${who} SILENT` : "Vacant";
  const cover = covered_by.length ? ` → ${covered_by.join(" ")}` : "";
  return el("td", vacancy || who ? "hazard" : "muted", state + cover);
}

/**
 * @param {Area} area
 * @param {SummaryEvent[]} events its own
 * @param {SummaryUnit[]} units its own
 */
function areaRow(area, events, units) {
  const count = (/** @type {unknown[]} */ rows, tone = "") =>
    el("td", rows.length ? tone : "muted", String(rows.length));
  const inState = (/** @type {string} */ state) => events.filter((event) => event.state === state);
  const [oldest] = events
    .filter(({ state }) => state !== "dispatched")
    .sort((a, b) => a.routed_at.localeCompare(b.routed_at));
  const free = units.filter(({ status }) => status === "available");
  const late = [...events, ...units].filter(({ overdue }) => overdue);
  return el(
    "tr",
    { "data-area": area.name },
    el("th", { scope: "row" }, area.name, el("small", {}, KINDS[area.kind])),
    holder(area),
    count(inState("queued")),
    count(inState("waiting")),
    count(inState("dispatched")),
    el(
      "td",
      {},
      oldest && timer(oldest.routed_at),
      oldest && ` ${shortNumber(oldest.number)} ${typeOf(oldest)} PREC ${oldest.precedence}`,
    ),
    el("td", free.length ? "" : "hazard", units.length > 0 && `${free.length} of ${units.length}`),
    count(late, "hazard"),
  );
}

/** @type {LiveList<Alert>} */
const alerts = new LiveList(find("#alerts ul"), {
  key: ({ id }) => String(id),
  create: () => {
    play("alert");
    return el("li");
  },
  update: (row, { id, at, text }) =>
    redraw(row, id, () => [
      el("time", "muted", stamp(at)),
      el("span", {}, text),
      button("small", () => run(`AA.${id}`), "Acknowledge"),
    ]),
});
/** @type {LiveList<SummaryEvent>} */
const backlog = new LiveList(find("#backlog .rows"), {
  key: ({ number }) => number,
  create: (number) => el("a", { class: "row event-row", href: `/events/${number}` }),
  update: drawEventRow,
});
/** @type {LiveList<SummaryUnit>} */
const late = new LiveList(find("#late .rows"), {
  key: ({ id }) => id,
  create: () => el("div", "row unit-row"),
  update: drawUnitRow,
});

onRefresh(() => {
  const [events, units] = [allEvents(), allUnits()];
  const calls = events.filter(({ kind }) => kind !== "admin");
  const order = Object.keys(KINDS);
  const areas = allAreas().sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind));
  redraw(find("#positions tbody"), board.seq, () =>
    areas.map((area) => {
      const own = (/** @type {{area: string}} */ row) => row.area === area.name;
      return areaRow(area, calls.filter(own), units.filter(own));
    }),
  );
  alerts.show([...board.alerts.values()].reverse());
  backlog.show(events.filter(({ state }) => state !== "dispatched"));
  late.show(units.filter(({ overdue }) => overdue));
  drawEmergencies(heldAreas().length ? run : null);
});
for (const section of document.querySelectorAll(".overview section")) {
  const lists = [...section.querySelectorAll("ul, tbody, .rows")];
  countCutOff(/** @type {HTMLElement} */ (section), "li, tbody tr, .row", lists);
}
countCutOff(find("#areas"));
onRefresh(drawStatus);
onRefresh(drawLocks);
onRefresh(soundButton());
keepBoard();
connect({ staffing: false, onNotice: announce });
