const AIMING_MS = 1500;
/** A click this soon after a row slid under a resting pointer was meant for the row before. */
const REACTION_MS = 500;

/**
 * A live list of keyed rows. While the pointer is being aimed at it, rows keep their places:
 * new ones join at the end, and those that left stay, disabled.
 * @template Item
 */
export class LiveList {
  /** @type {Map<string, HTMLElement>} */
  #rows = new Map();
  /** In order, with any that have left but keep their places. @type {Map<string, Item>} */
  #listed = new Map();
  /** @type {Map<string, Item>} */
  #wanted = new Map();
  #aimedAt = Number.NEGATIVE_INFINITY;
  /** The row that the pointer was last moved onto. @type {Element | undefined} */
  #aimedRow;
  #shiftedAt = Number.NEGATIVE_INFINITY;

  /**
   * @param {HTMLElement} root
   * @param {object} how
   * @param {(item: Item) => string} how.key
   * @param {(key: string) => HTMLElement} how.create
   * @param {(row: HTMLElement, item: Item) => void} how.update
   */
  constructor(root, how) {
    this.root = root;
    this.how = how;
    root.addEventListener("pointermove", (event) => {
      if (!event.movementX && !event.movementY) return;
      this.#aimedAt = performance.now();
      this.#aimedRow = this.#rowOf(event);
    });
    const guard = (/** @type {MouseEvent} */ event) => {
      const slid = event.detail > 0 && this.#aimedRow && this.#aimedRow !== this.#rowOf(event);
      if (!slid || performance.now() - this.#shiftedAt > REACTION_MS) return;
      event.preventDefault();
      event.stopPropagation();
    };
    root.addEventListener("click", guard, { capture: true });
    root.addEventListener("pointerleave", () => {
      this.#aimedAt = Number.NEGATIVE_INFINITY;
      this.#aimedRow = undefined;
    });
  }

  /** @param {Event} event */
  #rowOf(event) {
    const path = /** @type {Element[]} */ (event.composedPath());
    return path[path.indexOf(this.root) - 1];
  }

  /** @param {readonly Item[]} items */
  show(items) {
    const aiming = performance.now() - this.#aimedAt < AIMING_MS;
    this.#wanted = new Map(items.map((item) => [this.how.key(item), item]));
    this.#listed = aiming ? new Map([...this.#listed, ...this.#wanted]) : this.#wanted;
    this.draw();
  }

  /**
   * Those that get a row.
   * @param {Map<string, Item>} listed
   */
  drawn(listed) {
    return listed;
  }

  draw() {
    const drawn = this.drawn(this.#listed);
    const focused = document.activeElement;
    for (const [key, row] of this.#rows) {
      if (drawn.has(key)) continue;
      row.remove();
      this.#shiftedAt = performance.now();
      this.#rows.delete(key);
    }
    let next = this.root.firstElementChild;
    for (const [key, item] of drawn) {
      const row = this.#rows.get(key) ?? this.how.create(key);
      this.#rows.set(key, row);
      this.how.update(row, item);
      const left = !this.#wanted.has(key);
      if (row.inert !== left) row.inert = left;
      // Step over a row that is going further down, rather than lift all the others above it.
      if (row === next || row === next?.nextElementSibling) next = row.nextElementSibling;
      else {
        this.root.insertBefore(row, next);
        this.#shiftedAt = performance.now();
      }
    }
    // Moving an element takes the focus from it.
    if (focused !== document.activeElement && focused instanceof HTMLElement) {
      focused.focus({ preventScroll: true });
    }
  }
}
