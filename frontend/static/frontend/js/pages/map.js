/**
 * The live map.
 * @import {SummaryEvent, SummaryUnit} from "../base/types.js"
 * @import {Mark} from "../map/marks.js"
 */
import { button, el, find, onPress, redraw, setText } from "../base/dom.js";
import { LiveList } from "../base/list.js";
import { pause } from "../base/page.js";
import { onRefresh, refresh } from "../base/screen.js";
import { drawEmergencies } from "../board/emergency.js";
import { stateBadge } from "../board/rows.js";
import { allEvents, allUnits } from "../board/select.js";
import { announce, drawStatus } from "../board/status.js";
import { boardType, placeOf, shortNumber } from "../board/words.js";
import { local } from "../link/clock.js";
import { followSelection } from "../link/selection.js";
import { connect, link } from "../link/socket.js";
import { fixes, fixesLate, followFixes } from "../map/avl.js";
import { BaseMap } from "../map/basemap.js";
import { drawMarks } from "../map/marks.js";
import { dropPick, pick, picked } from "../map/picking.js";
import { doubt, eventGround, groundOf, unitGround, unitMark, unitState } from "../map/units.js";
import { View } from "../map/view.js";

const URGENCY = ["red", "orange", "amber", "blue"];
const STREET_ZOOM = 0.6;

const ground = find("#ground");
const [baseCanvas, marksCanvas] = ground.querySelectorAll("canvas");
const kind = /** @type {HTMLSelectElement} */ (find("#districts"));
/** @type {BaseMap | null} */
let map = null;
let frame = 0;
let drawnFor = "";

const view = new View(ground, {
  moved: paint,
  picked: (x, y) => map?.bounds && pick(map.toDegrees(view.toGround([x, y]))),
});

const { selected } = followSelection();
const following = /** @type {HTMLInputElement} */ (find("#following"));
let followed = "";

/** @param {SummaryEvent} event */
const eventName = (event) => `${shortNumber(event.number)} ${boardType(event)}`;

const calls = () => allEvents().filter((event) => event.kind !== "admin" || event.type === "990");

/** @returns {Mark[]} */
function marks() {
  const events = calls().map((event) => ({
    kind: "event",
    ground: eventGround(map, event.number),
    text: `${event.state[0].toUpperCase()}/${event.precedence} ${eventName(event)}`,
    color: event.number === selected().number ? "text" : (URGENCY[event.precedence] ?? "muted"),
    hollow: event.state === "dispatched",
  }));
  const units = allUnits().map((unit) => unitMark(map, unit));
  const { place } = picked;
  const pinned = place && map?.toGround(place);
  const pin = { kind: "pin", ground: pinned, text: place?.text, color: "text" };
  // A call that is still being typed, or has closed, has no mark of its own.
  const call = selected();
  const listed = calls().some(({ number }) => number === call.number);
  const shown = { kind: "pin", ground: !listed && groundOf(map, call), text: call.label, color: "text" };
  return /** @type {Mark[]} */ ([pin, shown, ...events, ...units].filter((mark) => mark.ground));
}

function paint() {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    const { x, y, zoom, width, height } = view;
    const { theme } = document.documentElement.dataset;
    const facts = String([map?.revision, x, y, zoom, width, height, theme, kind.value]);
    if (facts !== drawnFor) map?.draw(baseCanvas, view, kind.value);
    drawnFor = facts;
    drawMarks(marksCanvas, view, marks());
  });
}

/** @param {number[] | undefined} place */
const goTo = (place) => place && view.center(place, Math.max(view.zoom, STREET_ZOOM));

/** A place that was just picked here is in view already, and the map stays under the pointer. */
function follow() {
  const place = following.checked ? groundOf(map, selected()) : undefined;
  if (String(place) === followed) return;
  followed = String(place);
  if (place && !(picked.place && view.holds(place))) goTo(place);
}

/** @type {LiveList<SummaryEvent>} */
const eventList = new LiveList(find("#map-events"), {
  key: (event) => event.number,
  create: (number) => button({ "data-event": number }, () => goTo(eventGround(map, number))),
  update(row, event) {
    const missing = Boolean(map) && !eventGround(map, event.number);
    row.setAttribute("aria-current", String(event.number === selected().number));
    redraw(row, [event, missing], () => [
      stateBadge(event),
      el("b", {}, eventName(event)),
      missing && el("em", {}, "NOT ON MAP"),
      el("span", {}, placeOf(event)),
    ]);
  },
});

/** @type {LiveList<SummaryUnit>} */
const unitList = new LiveList(find("#map-units"), {
  key: (unit) => unit.id,
  create: (id) =>
    button({ "data-unit": id }, () => {
      const unit = allUnits().find((one) => one.id === id);
      goTo(unit && unitGround(map, unit));
    }),
  update(row, unit) {
    row.dataset.status = unit.status;
    row.toggleAttribute("data-emergency", Boolean(unit.in_trouble));
    const [state, note] = [unitState(unit), doubt(unit)];
    redraw(row, [state, note], () => [el("b", {}, state), el("em", {}, note)]);
  },
});

function warning() {
  if (!map) return "PREPARING THE MAP…";
  if (!map.bounds) return "THE GEOFILE HAS NO STREET LINES OR ZONES TO DRAW";
  if (!fixesLate()) return "";
  return `OUT OF DATE: THE CARS ARE AS THEY WERE AT ${local(fixes.heardAt).seconds}`;
}

async function followGeofile() {
  for (; ; await pause(map ? 5000 : 1000)) {
    if (map && (fixes.geofile ?? map.revision) === map.revision) continue;
    const [loaded, before] = [await BaseMap.load(), map];
    if (!loaded || loaded.revision === before?.revision) continue;
    map = loaded;
    view.bounds = map.bounds ?? view.bounds;
    if (before?.bounds) view.center(map.toGround(before.toDegrees([view.x, view.y])));
    else view.fit();
    for (const option of kind.options)
      option.hidden = option.value !== "" && !map.districts[option.value].length;
    refresh();
  }
}

onPress(find("#zoom-in"), () => view.zoomBy(1.5));
onPress(find("#zoom-out"), () => view.zoomBy(1 / 1.5));
onPress(find("#zoom-all"), () => view.fit());
kind.addEventListener("change", paint);
addEventListener("keydown", ({ key }) => key === "Escape" && dropPick());
onRefresh(drawStatus);
onRefresh(() => drawEmergencies(null));
onRefresh(() => {
  setText(find("#map-warning"), warning());
  ground.toggleAttribute("data-late", fixesLate() || link.state !== "live");
  document.body.toggleAttribute("data-ready", Boolean(map));
  follow();
  eventList.show(calls());
  unitList.show(allUnits());
  paint();
});
connect({ staffing: false, onNotice: (notice) => notice.areas.length || announce(notice) });
followFixes();
followGeofile();
