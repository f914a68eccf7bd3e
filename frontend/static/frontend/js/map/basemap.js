/**
 * The agency's streets and districts on a canvas. It knows nothing of events or units.
 * @import {View} from "./view.js"
 * @typedef {{name: string, label: number[], rings: number[][]}} District
 * @typedef {{name: string, arterial: boolean, points: number[]}} Street
 * @typedef {{box: number[], streets: Street[], paths: Path2D[]}} Tile
 */
import { cleared, token } from "./view.js";

const TILE_M = 1500;
/** With more streets than this in view, only the arterials are named. */
const MOST_NAMED = 2500;
const NAME_APART_PX = 320;
const CELL_PX = 14;

/** @param {number[]} moves the first point, and then each move */
function absolute(moves) {
  for (let at = 2; at < moves.length; at += 1) moves[at] += moves[at - 2];
  return moves;
}

/**
 * @param {Path2D} path
 * @param {number[]} points
 */
function trace(path, points) {
  path.moveTo(points[0], points[1]);
  for (let at = 2; at < points.length; at += 2) path.lineTo(points[at], points[at + 1]);
}

export class BaseMap {
  /** @returns {Promise<BaseMap | null>} null while the server cannot give it */
  static async load() {
    try {
      const response = await fetch("/api/v1/map", { signal: AbortSignal.timeout(60_000) });
      const revision = response.headers.get("ETag")?.split('"')[1] ?? "";
      return response.ok ? new BaseMap(await response.json(), revision) : null;
    } catch {
      return null;
    }
  }

  /**
   * @param {{origin: number[], scale: number[], bounds: number[] | null, names: string[],
   *   streets: number[][], districts: Record<string, District[]>}} data
   * @param {string} revision
   */
  constructor({ origin, scale, bounds, names, streets, districts }, revision) {
    this.revision = revision;
    this.origin = origin;
    this.scale = scale;
    this.bounds = bounds;
    /** @type {Record<string, (District & {path: Path2D})[]>} */
    this.districts = {};
    for (const [kind, all] of Object.entries(districts)) {
      this.districts[kind] = all.map((district) => {
        const path = new Path2D();
        for (const ring of district.rings) trace(path, absolute(ring));
        return { ...district, path };
      });
    }
    /** @type {Map<string, Tile>} */
    this.tiles = new Map();
    for (const [name, arterial, ...moves] of streets)
      this.#file({ name: names[name], arterial: Boolean(arterial), points: absolute(moves) });
  }

  /** @param {Street} street */
  #file(street) {
    const { points } = street;
    const [x, y] = points;
    const key = `${Math.floor(x / TILE_M)} ${Math.floor(y / TILE_M)}`;
    const tile = this.tiles.get(key) ?? {
      box: [x, y, x, y],
      streets: [],
      paths: [new Path2D(), new Path2D()],
    };
    this.tiles.set(key, tile);
    tile.streets.push(street);
    trace(tile.paths[Number(street.arterial)], points);
    points.forEach((value, at) => {
      tile.box[at % 2] = Math.min(tile.box[at % 2], value);
      tile.box[2 + (at % 2)] = Math.max(tile.box[2 + (at % 2)], value);
    });
  }

  /** @param {{lon: number, lat: number}} place */
  toGround({ lon, lat }) {
    return [lon, lat].map((degrees, axis) => (degrees - this.origin[axis]) * this.scale[axis]);
  }

  /** @param {number[]} ground */
  toDegrees(ground) {
    const [lon, lat] = ground.map((metres, axis) => metres / this.scale[axis] + this.origin[axis]);
    return { lon, lat };
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {View} view
   * @param {string} kind the districts to outline: beat, rd, fire_box or fire_district
   */
  draw(canvas, view, kind) {
    const pen = cleared(canvas, view);
    const [west, north] = view.toGround([0, 0]);
    const [east, south] = view.toGround([view.width, view.height]);
    const tiles = [...this.tiles.values()].filter(
      ({ box }) => box[0] <= east && box[2] >= west && box[1] <= north && box[3] >= south,
    );
    const districts = this.districts[kind] ?? [];
    const [left, top] = view.toScreen([0, 0]);
    pen.save();
    pen.transform(view.zoom, 0, 0, -view.zoom, left, top);
    pen.fillStyle = token("panel");
    for (const { path } of districts) pen.fill(path, "evenodd");
    [token("edge"), token("faint")].forEach((color, arterial) => {
      const pixels = Math.min(Math.max(view.zoom * 6, Math.min(view.zoom * 15, 1)), 7) * (1 + arterial * 0.8);
      Object.assign(pen, { strokeStyle: color, lineWidth: pixels / view.zoom });
      pen.globalAlpha = 0.7;
      for (const { paths } of tiles) pen.stroke(paths[arterial]);
    });
    Object.assign(pen, { strokeStyle: token("teal"), lineWidth: 1.5 / view.zoom });
    for (const { path } of districts) pen.stroke(path);
    pen.restore();

    const labels = new Labels(pen, view);
    labels.style(`700 15px ${token("mono")}`, token("teal"));
    for (const { name, label } of districts) labels.put(name, view.toScreen(label), 0);
    labels.style(`11px ${token("sans")}`, token("muted"));
    const streets = tiles.flatMap((tile) => tile.streets);
    const arterials = streets.filter(({ arterial }) => arterial);
    const others = streets.filter(({ arterial }) => !arterial);
    if (arterials.length <= MOST_NAMED) for (const street of arterials) labels.name(street);
    if (view.zoom > 0.2 || (!arterials.length && others.length <= MOST_NAMED * 2))
      for (const street of others) labels.name(street);
  }
}

/** Text that is left out where it would cover other text. */
class Labels {
  /** @type {Set<number>} */
  #taken = new Set();
  /** @type {Map<string, number[][]>} */
  #named = new Map();

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {View} view
   */
  constructor(pen, view) {
    this.pen = pen;
    this.view = view;
  }

  /**
   * @param {string} font
   * @param {string} fillStyle
   */
  style(font, fillStyle) {
    Object.assign(this.pen, { font, fillStyle, strokeStyle: token("panel"), lineWidth: 4 });
  }

  /** @param {Street} street */
  name({ name, points }) {
    const at = 2 * Math.floor((points.length / 2 - 1) / 2);
    const [x1, y1, x2, y2] = points.slice(at, at + 4);
    const [x, y] = this.view.toScreen([(x1 + x2) / 2, (y1 + y2) / 2]);
    if (!(x > 0 && y > 0 && x < this.view.width && y < this.view.height)) return;
    const earlier = this.#named.get(name) ?? [];
    if (earlier.some(([left, top]) => Math.hypot(left - x, top - y) < NAME_APART_PX)) return;
    const angle = x1 === x2 ? -Math.PI / 2 : Math.atan((y1 - y2) / (x2 - x1));
    if (this.put(name, [x, y], angle)) this.#named.set(name, [...earlier, [x, y]]);
  }

  /**
   * @param {string} text
   * @param {number[]} pixel
   * @param {number} angle
   */
  put(text, [x, y], angle) {
    const { pen } = this;
    const half = pen.measureText(text).width / 2 + 4;
    const cells = [];
    for (let along = -half; along <= half; along += CELL_PX / 2) {
      const [left, top] = [x + along * Math.cos(angle), y + along * Math.sin(angle)];
      cells.push(Math.round(left / CELL_PX) + 4096 * Math.round(top / CELL_PX));
    }
    if (cells.some((cell) => this.#taken.has(cell))) return false;
    for (const cell of cells)
      for (const beside of [0, 1, -1, 4096, -4096]) this.#taken.add(cell + beside);
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
    return true;
  }
}
