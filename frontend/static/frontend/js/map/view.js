/** A canvas that pans and zooms. The ground is in meters east and north of the map's origin. */

const CLOSEST = 4;
const STEP_PX = 80;
const DRAG_PX = 4;
/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class View {
  x = 0;
  y = 0;
  /** Pixels a meter. */
  zoom = 0.1;
  width = 1;
  height = 1;
  /** West, south, east and north. */
  bounds = [-1000, -1000, 1000, 1000];

  /**
   * @param {HTMLElement} root takes the mouse and the keys
   * @param {{moved: () => void, picked?: (x: number, y: number) => void}} on `picked` gets pixels
   */
  constructor(root, on) {
    this.on = on;
    const measure = () => ([this.width, this.height] = [root.clientWidth, root.clientHeight]);
    measure();
    new ResizeObserver(() => measure() && on.moved()).observe(root);
    root.addEventListener("keydown", (event) => this.#key(event));
    root.addEventListener("pointerdown", (event) => event.button || this.#drag(root, event));
    root.addEventListener("wheel", (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
      this.zoomBy(2 ** (-pixels / 250), event.offsetX, event.offsetY);
    });
  }

  /** @param {number[]} ground */
  toScreen([x, y]) {
    return [(x - this.x) * this.zoom + this.width / 2, (this.y - y) * this.zoom + this.height / 2];
  }

  /** @param {number[]} pixel */
  toGround([x, y]) {
    return [(x - this.width / 2) / this.zoom + this.x, this.y - (y - this.height / 2) / this.zoom];
  }

  /** Whether a point is in view. @param {number[]} ground */
  holds(ground) {
    const [x, y] = this.toScreen(ground);
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  get #whole() {
    const [west, south, east, north] = this.bounds;
    return 0.94 * Math.min(this.width / (east - west + 50), this.height / (north - south + 50));
  }

  fit() {
    const [west, south, east, north] = this.bounds;
    this.center([(west + east) / 2, (south + north) / 2], this.#whole);
  }

  /** @param {number[]} ground */
  center([x, y], zoom = this.zoom) {
    Object.assign(this, { x, y, zoom });
    this.on.moved();
  }

  /** @param {number} factor */
  zoomBy(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.toGround([left, top]);
    const zoom = Math.min(Math.max(this.zoom * factor, this.#whole / 2), CLOSEST);
    const kept = this.zoom / zoom;
    this.center([x + (this.x - x) * kept, y + (this.y - y) * kept], zoom);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #pan(right, down) {
    this.center([this.x + right / this.zoom, this.y - down / this.zoom]);
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [arrow, step] = [ARROWS[event.key], event.shiftKey ? STEP_PX / 10 : STEP_PX];
    if (arrow) this.#pan(arrow[0] * step, arrow[1] * step);
    else if (["+", "="].includes(event.key)) this.zoomBy(1.5);
    else if (event.key === "-") this.zoomBy(1 / 1.5);
    else if (["0", "Home"].includes(event.key)) this.fit();
    else if (event.key === "Enter") this.on.picked?.(this.width / 2, this.height / 2);
    else return;
    event.preventDefault();
  }

  /**
   * @param {HTMLElement} root
   * @param {PointerEvent} start
   */
  #drag(root, start) {
    let last = start;
    root.setPointerCapture(start.pointerId);
    root.onpointermove = (event) => {
      const [right, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
      if (last === start && Math.hypot(right, down) < DRAG_PX) return;
      last = event;
      this.#pan(right, down);
    };
    root.onpointerup = root.onpointercancel = ({ type, offsetX, offsetY }) => {
      root.onpointermove = root.onpointerup = root.onpointercancel = null;
      if (last === start && type === "pointerup") this.on.picked?.(offsetX, offsetY);
    };
  }
}

/**
 * Sizes a canvas to the view and clears it.
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 */
export function cleared(canvas, view) {
  canvas.width = Math.round(view.width * devicePixelRatio);
  canvas.height = Math.round(view.height * devicePixelRatio);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.lineJoin = "round";
  return pen;
}

/** @param {string} name one of the theme's, such as `blue` */
export const token = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
