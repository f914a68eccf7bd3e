import { LiveList } from "./list.js";

/** Up to this many are all in the page, where the browser's own search finds them. */
const MOST_WHOLE = 100;
/** Rows beyond each edge, for a scroll or a Tab to land on. */
const MARGIN = 12;
/** The height of `.row` in rows.css. */
const ROW_REM = 1.8;
/** The part of a row that is not text. */
const SLACK = 0.2;

const rowHeight = () =>
  ROW_REM * Number.parseFloat(getComputedStyle(document.documentElement).fontSize);

/**
 * A scrolling list that draws only the rows in and near sight once it is long. The browser's work
 * for each frame grows with the rows in the page, whether or not they show.
 * @template Item
 * @extends {LiveList<Item>}
 */
export class LongList extends LiveList {
  #top = 0;
  #fit = 0;
  /** The first row that is whole, and the first after those that are. */
  #whole = [0, Infinity];
  /** @type {Item[]} */
  #items = [];

  /** @param {ConstructorParameters<typeof LiveList<Item>>} how */
  constructor(...how) {
    super(...how);
    const { root } = this;
    const measure = () => {
      const row = rowHeight();
      this.#top = Math.floor(root.scrollTop / row);
      this.#fit = Math.ceil(root.clientHeight / row);
      const ends = [root.scrollTop, root.scrollTop + root.clientHeight].map((end) => end / row);
      this.#whole = [Math.ceil(ends[0] - SLACK), Math.floor(ends[1] + SLACK)];
      this.draw();
    };
    root.addEventListener("scroll", measure);
    new ResizeObserver(measure).observe(root);
  }

  /** Told after each drawing what is out of sight. @type {(above: Item[], below: Item[]) => void} */
  onBeyond = () => {};

  /** @param {Item} item */
  scrollTo(item) {
    this.root.scrollTop = this.#items.indexOf(item) * rowHeight();
  }

  /** Scroll only if it is out of sight. @param {Item} item */
  reveal(item) {
    const at = this.#items.indexOf(item);
    if (at < this.#whole[0] || at >= this.#whole[1]) this.scrollTo(item);
  }

  /**
   * @override
   * @param {Map<string, Item>} listed
   */
  drawn(listed) {
    const { size } = listed;
    this.#items = [...listed.values()];
    this.onBeyond(this.#items.slice(0, this.#whole[0]), this.#items.slice(this.#whole[1]));
    const count = size > MOST_WHOLE ? Math.min(size, this.#fit + 2 * MARGIN) : size;
    const first = Math.max(0, Math.min(this.#top - MARGIN, size - count));
    this.root.style.setProperty("--above", `${first * ROW_REM}rem`);
    this.root.style.setProperty("--below", `${(size - count - first) * ROW_REM}rem`);
    return count === size ? listed : new Map([...listed].slice(first, first + count));
  }
}
