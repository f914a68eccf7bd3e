/**
 * The small map beside a call: its place, its units and the nearest free ones.
 * @import {Place} from "../base/types.js"
 * @import {Mark} from "../map/marks.js"
 * @import {Pane} from "./pane.js"
 */
import { feetOrMiles } from "../base/distance.js";
import { find, setText, unchanged } from "../base/dom.js";
import { pause } from "../base/page.js";
import { allUnits } from "../board/select.js";
import { shortNumber } from "../board/words.js";
import { fixes, followFixes } from "../map/avl.js";
import { BaseMap } from "../map/basemap.js";
import { drawMarks } from "../map/marks.js";
import { doubt, groundOf, unitMark } from "../map/units.js";
import { View } from "../map/view.js";

const NEAREST = 3;
/** From the call to the nearer edge, in meters. Steps keep the streets still while cars move. */
const REACHES = [300, 450, 700, 1000, 1500];
const [FIXES_MS, RETRY_MS, PAINT_MS] = [5000, 5000, 1000];
/** Any lower, and a map shows nothing that can be read. */
const LEAST_PX = 100;

/** @type {BaseMap | null} */
let map = null;
/** @type {MiniMap[]} */
const maps = [];

/** Read at the start, so that a large city is not unpacked between two keys of a call. */
export async function keepMiniMaps() {
  followFixes(FIXES_MS, () => maps.some((one) => one.showing));
  setInterval(() => maps.forEach((one) => one.paint()), PAINT_MS);
  for (; ; await pause(RETRY_MS)) {
    if (!map || (fixes.geofile ?? map.revision) !== map.revision) map = (await BaseMap.load()) ?? map;
  }
}

export class MiniMap {
  /** @param {Pane} pane */
  constructor(pane) {
    this.pane = pane;
    this.root = find(".minimap", pane.root);
    const [streets, marks] = this.root.querySelectorAll("canvas");
    this.streets = streets;
    this.marks = marks;
    this.view = new View(find(".ground", this.root), { moved: () => setTimeout(() => this.paint()) });
    maps.push(this);
  }

  /** @returns {Place | null} */
  get #place() {
    return this.pane.draft ? this.pane.mask.verdict.place : null;
  }

  get showing() {
    return this.view.height >= LEAST_PX && Boolean(groundOf(map, this.#place));
  }

  /** The last call's streets go at once. The next one's are drawn after its text has been. */
  draw() {
    const place = this.#place;
    if (unchanged(this, [place?.status, place?.lat, place?.lon, this.pane.draft?.event?.number])) return;
    this.root.removeAttribute("data-drawn");
    requestAnimationFrame(() => setTimeout(() => this.paint()));
  }

  paint() {
    if (document.hidden) return;
    const { view, root } = this;
    const center = this.showing && groundOf(map, this.#place);
    root.toggleAttribute("data-drawn", Boolean(center));
    root.toggleAttribute("data-cramped", view.height < LEAST_PX);
    if (!center) return this.#say(this.#place ? (map ? "Not on the map" : "No map yet") : "");
    const units = this.#units(center);
    // Those that are farther than any step are named in the caption, and the streets stay legible.
    const near = units.map(({ meters }) => meters).filter((meters) => meters < Math.max(...REACHES));
    const reach = REACHES.find((meters) => meters > Math.max(0, ...near)) ?? REACHES[0];
    const zoom = Math.min(view.width, view.height) / 2 / reach;
    Object.assign(view, { x: center[0], y: center[1], zoom });
    const frame = [map, ...center, zoom, view.width, view.height, document.documentElement.dataset.theme];
    if (!unchanged(this.streets, frame)) map?.draw(this.streets, view, "");
    const text = shortNumber(this.pane.draft?.event?.number ?? "CALL");
    const marks = [{ kind: "event", ground: center, text, color: "text" }, ...units.map(({ mark }) => mark)];
    if (!unchanged(this.marks, [...frame, JSON.stringify(marks)])) {
      drawMarks(this.marks, view, /** @type {Mark[]} */ (marks));
    }
    const beyond = units.filter(({ mark }) => !view.holds(mark.ground ?? center));
    this.#say(beyond.map(({ mark, meters }) => `${mark.text} ${feetOrMiles(meters)}`).join(" · "));
  }

  /** @param {string} text */
  #say(text) {
    setText(find("figcaption", this.root), text);
  }

  /** @param {number[]} center */
  #units([x, y]) {
    const event = this.pane.draft?.event;
    const dept = (event?.dept ?? this.pane.draft?.value("DPT").toUpperCase()) === "F" ? "F" : "P";
    const placed = allUnits().flatMap((unit) => {
      const sent = Boolean(event) && unit.event === event?.number;
      const free = unit.status === "available" && !unit.in_trouble && unit.dept === dept;
      const mark = sent || free ? unitMark(map, unit) : null;
      if (mark && !sent) mark.text = `${unit.id} ${doubt(unit)}`.trim();
      return mark?.ground ? [{ mark, sent, meters: Math.hypot(mark.ground[0] - x, mark.ground[1] - y) }] : [];
    });
    // A car whose fix is old may be anywhere by now.
    placed.sort((a, b) => Number(a.mark.hollow) - Number(b.mark.hollow) || a.meters - b.meters);
    return [...placed.filter(({ sent }) => sent), ...placed.filter(({ sent }) => !sent).slice(0, NEAREST)];
  }
}
