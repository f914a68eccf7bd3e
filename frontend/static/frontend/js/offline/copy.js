/** Keeps what the screen shows in the browser, and brings it back to a page with no server. */
import { me } from "../base/page.js";
import { onRefresh, refresh } from "../base/screen.js";
import { owns, transact } from "../base/storage.js";
import { reference } from "../link/api.js";
import { link } from "../link/socket.js";
import { keepPage, survivesReload } from "./pagecopy.js";

const WRITE_MS = 2000;
const LULL_MS = 500;
const MOST_BEHIND_MS = 10_000;
const PAGE_RETRY_MS = 30_000;

/**
 * @template T
 * @typedef {object} Subject
 * @property {string} name
 * @property {() => unknown} version null until something is known; changes when `read` would
 * @property {() => T} read
 * @property {(kept: T) => void} restore
 */

export const copy = { failing: false };
const mine = () => owns(me.username);

/**
 * @template T
 * @param {Subject<T>} subject
 */
export function keepCopy(subject) {
  let sought = false;
  let writtenAt = 0;
  let pageDue = 0;
  let keyAt = 0;
  addEventListener("keydown", () => (keyAt = performance.now()));

  onRefresh(() => {
    if (sought || link.state !== "lost" || subject.version() !== null) return;
    sought = true;
    if (mine()) bringBack(subject);
  });

  async function keep() {
    if (!mine()) {
      pageDue = 0;
      return;
    }
    if (subject.version() === null || link.currentAt === writtenAt) return;
    writtenAt = link.currentAt;
    copy.failing = !(await write(subject));
    if (!survivesReload || link.state !== "live" || performance.now() < pageDue) return;
    pageDue = Number.POSITIVE_INFINITY;
    if (await keepPage(mine)) document.body.dataset.kept = "";
    else pageDue = performance.now() + PAGE_RETRY_MS;
  }
  // A large board takes a frame or two to write, so it waits for a lull in the typing.
  setInterval(() => {
    const typing = performance.now() - keyAt < LULL_MS;
    if (!typing || link.currentAt - writtenAt > MOST_BEHIND_MS) keep();
  }, WRITE_MS);
  // The last changes before the link fell must not wait for the timer: a reload may come first.
  onRefresh(() => link.state === "lost" && keep());
}

/**
 * The time goes in a small record of its own, so that a quiet board is not written again.
 * @template T
 * @param {Subject<T>} subject
 */
function write({ name, version, read }) {
  return transact((store) => {
    const asking = store.get(`${name}:stamp`);
    asking.onsuccess = () => {
      const before = asking.result;
      // Another tab may have a later board than this one.
      if (!mine() || (link.state !== "live" && before?.at > link.currentAt)) return;
      const stamp = { at: link.currentAt, version: `${version()} ${reference.types.length}` };
      if (before?.version !== stamp.version) {
        store.put(JSON.stringify({ reference, kept: read() }), name);
      }
      store.put(stamp, `${name}:stamp`);
    };
  });
}

/**
 * @template T
 * @param {Subject<T>} subject
 */
function bringBack({ name, version, restore }) {
  transact((store) => {
    const [stamp, text] = [store.get(`${name}:stamp`), store.get(name)];
    text.onsuccess = () => {
      if (!text.result || version() !== null) return;
      const stored = JSON.parse(text.result);
      if (!reference.types.length) Object.assign(reference, stored.reference);
      restore(stored.kept);
      link.currentAt = stamp.result.at;
      refresh();
    };
  });
}
