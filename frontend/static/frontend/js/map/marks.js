/**
 * Events and units over the base map. A letter or a shape says whatever a color does.
 * @import {View} from "./view.js"
 *
 * @typedef {object} Mark
 * @property {"event" | "unit" | "pin"} kind
 * @property {number[]} ground
 * @property {string} text
 * @property {string} color one of the theme's
 * @property {boolean} [hollow] a stale fix, or an event that has its units
 * @property {boolean} [emergency]
 * @property {number[]} [toward] the event that a unit is on its way to
 */
import { cleared, token } from "./view.js";

const HEIGHT = 17;
const EDGE_PX = 90;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 * @param {Mark[]} marks
 */
export function drawMarks(canvas, view, marks) {
  const pen = cleared(canvas, view);
  pen.font = `700 12px ${token("mono")}`;
  /** @type {number[][]} */
  const boxes = [];
  // An emergency gets the first choice of room, and is drawn last, over everything.
  const placed = [...marks]
    .sort((a, b) => Number(b.emergency ?? 0) - Number(a.emergency ?? 0))
    .flatMap((mark) => {
      const pixel = view.toScreen(mark.ground);
      const within = (/** @type {number} */ at, /** @type {number} */ size) =>
        Math.min(Math.max(at, EDGE_PX), size - EDGE_PX);
      const away = pixel.some((at, axis) => at < 0 || at > [view.width, view.height][axis]);
      if (away && !mark.emergency) return [];
      const [x, y] = away ? [within(pixel[0], view.width), within(pixel[1], view.height)] : pixel;
      const text = away ? `${mark.text} · OUT OF VIEW` : mark.text;
      const box = roomFor(boxes, x, y, pen.measureText(text).width + 10, view);
      return [{ mark, x, y, text, box }];
    })
    .reverse();
  for (const { mark, x, y, box } of placed) drawPoint(pen, view, mark, [x, y], box);
  for (const { mark, text, box } of placed) drawTag(pen, mark, text, box);
}

/**
 * The nearest free place for a tag beside its point.
 * @param {number[][]} boxes those taken, each as left, top and width
 * @param {number} x
 * @param {number} y
 * @param {number} width
 * @param {View} view
 */
function roomFor(boxes, x, y, width, view) {
  const sides = [x + 11, x - 11 - width].filter((left) => left >= 0 && left + width <= view.width);
  const tries = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5].flatMap((row) =>
    (sides.length ? sides : [x + 11]).map((left) => [left, y + (row - 0.5) * (HEIGHT + 2), width]),
  );
  const clear = (/** @type {number[]} */ [left, top]) =>
    top >= 0 &&
    top + HEIGHT <= view.height &&
    !boxes.some(([l, t, w]) => l < left + width && left < l + w && Math.abs(t - top) <= HEIGHT);
  const box = tries.find(clear) ?? tries[0];
  boxes.push(box);
  return box;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {View} view
 * @param {Mark} mark
 * @param {number[]} pixel
 * @param {number[]} box
 */
function drawPoint(pen, view, mark, [x, y], [left, top, width]) {
  const line = (/** @type {number[]} */ [toX, toY], /** @type {number[]} */ dash) => {
    pen.setLineDash(dash);
    pen.stroke(new Path2D(`M${x} ${y}L${toX} ${toY}`));
    pen.setLineDash([]);
  };
  const circle = (/** @type {number} */ radius) => {
    const path = new Path2D();
    path.arc(x, y, radius, 0, 2 * Math.PI);
    return path;
  };
  const color = token(mark.emergency ? "red" : mark.color);
  Object.assign(pen, { strokeStyle: color, fillStyle: color, lineWidth: 1 });
  if (mark.toward) line(view.toScreen(mark.toward), [3, 4]);
  line([left > x ? left : left + width, top + HEIGHT / 2], []);
  if (mark.emergency) {
    pen.globalAlpha = 0.25;
    pen.fill(circle(60));
    Object.assign(pen, { globalAlpha: 1, lineWidth: 4 });
    for (const radius of [20, 40, 60]) pen.stroke(circle(radius));
  }
  const shape = {
    unit: circle(5),
    event: new Path2D(`M${x} ${y - 8}l8 8l-8 8l-8 -8z`),
    pin: new Path2D(`M${x - 9} ${y}h18M${x} ${y - 9}v18`),
  }[mark.kind];
  Object.assign(pen, { fillStyle: mark.hollow ? token("panel") : color, lineWidth: 2 });
  pen.fill(shape);
  pen.stroke(shape);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Mark} mark
 * @param {string} text
 * @param {number[]} box
 */
function drawTag(pen, mark, text, [left, top, width]) {
  const solid = mark.hollow ? ["panel", mark.color] : [mark.color, "on-color"];
  const [fill, ink] = (mark.emergency ? ["alarm", "on-alarm"] : solid).map(token);
  Object.assign(pen, { fillStyle: fill, strokeStyle: mark.hollow ? ink : fill, lineWidth: 1 });
  pen.beginPath();
  pen.roundRect(left, top, width, HEIGHT, mark.kind === "unit" ? HEIGHT / 2 : 0);
  pen.setLineDash(mark.hollow && mark.kind === "unit" ? [3, 2] : []);
  pen.fill();
  pen.stroke();
  pen.fillStyle = ink;
  pen.fillText(text, left + width / 2, top + HEIGHT / 2 + 1);
}
