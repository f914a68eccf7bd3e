/**
 * The car's map: where it is, where it is going, and the way there.
 * @import {Mark} from "../map/marks.js"
 */
import { feetOrMiles } from "../base/distance.js";
import { el, find, onPress, redraw } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { BaseMap } from "../map/basemap.js";
import { drawMarks } from "../map/marks.js";
import { cleared, token, View } from "../map/view.js";
import { asking } from "./asking.js";
import { goal, navigationLink } from "./goal.js";
import { view as car } from "./view.js";

const ROUTE_MS = 8000;
const MAP_RETRY_MS = 5000;
const MAP_KEPT_MS = 30 * 60_000;
const MARGIN_PX = 80;
const STREET_ZOOM = 0.6;

const ground = find("#ground");
const [baseCanvas, routeCanvas, marksCanvas] = ground.querySelectorAll("canvas");
/** @type {ReturnType<typeof asking<Api.CarRoute>>} */
const routeFor = asking("field/route", ROUTE_MS);
const view = new View(ground, { moved: paint });
/** @type {BaseMap | null} */
let map = null;
/** @type {Api.CarRoute | null} */
let route = null;
let mapDueAt = 0;
let frame = 0;
/** Changes whenever the map is put away. */
let opening = 0;
/** The map keeps the whole route in view until the officer moves it, or the goal changes. */
let following = true;
const last = { goal: "", shown: "", base: "" };

async function loadMap() {
  mapDueAt = Number.POSITIVE_INFINITY;
  const loaded = await BaseMap.load();
  mapDueAt = performance.now() + (loaded ? MAP_KEPT_MS : MAP_RETRY_MS);
  map = loaded ?? map;
  view.bounds = map?.bounds ?? view.bounds;
  refresh();
}

/** @param {BaseMap} base */
const lineOn = (base) => route?.points.map(([lon, lat]) => base.toGround({ lon, lat })) ?? [];

/**
 * @param {BaseMap} base
 * @returns {Mark[]}
 */
function marksOn(base) {
  const [place, start] = [goal(), route?.start];
  /** @type {Mark[]} */
  const marks = [];
  if (place?.point) {
    marks.push({ kind: "event", ground: base.toGround(place.point), text: place.text, color: "amber" });
  }
  if (start) marks.push({ kind: "unit", ground: base.toGround(start), text: "YOU", color: "blue" });
  return marks;
}

/** @param {BaseMap} base */
function fit(base) {
  const points = [...lineOn(base), ...marksOn(base).map((mark) => mark.ground)];
  if (!points.length) return view.fit();
  const spans = [view.width, view.height].map((pixels, axis) => {
    const along = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...along), Math.max(...along)];
    return { middle: (low + high) / 2, zoom: Math.max(pixels - MARGIN_PX, pixels / 2) / (high - low) };
  });
  const zoom = Math.min(STREET_ZOOM, ...spans.map((span) => span.zoom));
  view.center([spans[0].middle, spans[1].middle], zoom);
}

function paint() {
  frame ||= requestAnimationFrame(() => {
    frame = 0;
    if (!map || !view.width || !view.height) return;
    const { theme } = document.documentElement.dataset;
    const base = String([map.revision, view.x, view.y, view.zoom, view.width, view.height, theme]);
    if (base !== last.base) map.draw(baseCanvas, view, "");
    last.base = base;
    const pen = cleared(routeCanvas, view);
    for (const [x, y] of lineOn(map).map((point) => view.toScreen(point))) pen.lineTo(x, y);
    Object.assign(pen, { strokeStyle: token("blue"), lineWidth: 6, globalAlpha: 0.75 });
    pen.stroke();
    drawMarks(marksCanvas, view, marksOn(map));
  });
}

/** @param {boolean} failed */
function summary(failed) {
  if (failed) return "NO ROUTE: THE SERVER DOES NOT ANSWER";
  if (!map) return "PREPARING THE MAP…";
  if (!map.bounds) return "THE AGENCY HAS NO STREET LINES TO DRAW";
  if (route?.problem) return `NO ROUTE: ${route.problem}`;
  if (!route?.points.length) return route && !route.start ? "YOUR LOCATION IS NOT KNOWN" : "";
  return `${feetOrMiles(route.meters ?? 0)} · ${Math.ceil((route.seconds ?? 0) / 60)} MIN`;
}

/** Nothing is asked for while the map is out of sight. */
export function drawMap() {
  const place = goal();
  const going = JSON.stringify(place);
  if (going !== last.goal) following = true;
  last.goal = going;
  if (find("#map").hidden || document.hidden) {
    // A route from where the car was then must not come back with the map.
    opening += 1;
    return;
  }
  if (performance.now() >= mapDueAt) loadMap();
  const asked = car.unit && routeFor(String([opening, car.unit.id, car.unit.status, going]));
  route = asked && !asked.failed ? asked.answer : null;
  const words = summary(Boolean(asked?.failed));
  redraw(find("#way"), [words, place], () => [el("b", {}, words), navigationLink(place)]);
  const { theme } = document.documentElement.dataset;
  const shown = JSON.stringify([map?.revision, route, going, following, view.width, view.height, theme]);
  if (shown === last.shown || !map || !view.width) return;
  last.shown = shown;
  if (following) fit(map);
  paint();
}

for (const gesture of ["pointerdown", "wheel", "keydown"]) {
  ground.addEventListener(gesture, () => (following = false), { passive: true });
}
for (const [id, factor] of Object.entries({ "zoom-in": 1.5, "zoom-out": 1 / 1.5 })) {
  onPress(find(`#${id}`), () => {
    following = false;
    view.zoomBy(factor);
  });
}
onPress(find("#follow"), () => {
  following = true;
  last.shown = "";
  refresh();
});
new ResizeObserver(refresh).observe(ground);
