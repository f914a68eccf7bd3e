/** Keeps this page and its files where the service worker finds them. */
import { CACHE_PREFIX } from "../base/storage.js";

const LINKS = /(?:src|href)="(\/static\/[^"]+)"|(?:from|import) "(\.[^"]+\.js)"/g;

/** Browsers give a service worker only to HTTPS and localhost. */
export const survivesReload = "serviceWorker" in navigator && "caches" in globalThis;

export const RELOAD_NOTE = survivesReload
  ? "This console keeps its own copy of the board, which outlasts a reload with the server gone."
  : "DO NOT RELOAD OR CLOSE THIS PAGE WHILE THE SERVER IS GONE: without HTTPS it cannot open again.";

/**
 * Follows the links of what the server has now, which after an upgrade is not what is running.
 * @param {string} url
 * @param {Set<string>} found
 */
async function gather(url, found) {
  const response = await fetch(url, { redirect: "error", priority: "low" });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  const linked = [...(await response.text()).matchAll(LINKS)];
  for (const [, file, module] of linked) {
    const { href } = new URL(file ?? module, url);
    if (found.has(href)) continue;
    found.add(href);
    await gather(href, found);
  }
}

/**
 * @param {() => boolean} wanted false once the user has signed out
 * @returns {Promise<boolean>} whether the page can now be opened without the server
 */
export async function keepPage(wanted) {
  const name = CACHE_PREFIX + location.pathname;
  const page = location.origin + location.pathname;
  try {
    if (!(await navigator.serviceWorker.register("/service-worker.js"))) return false;
    /** @type {Set<string>} */
    const files = new Set();
    await gather(page, files);
    // `addAll` stores all or nothing, so a copy is never half of one version.
    const cache = await caches.open(name);
    await cache.addAll([
      new Request(page, { redirect: "error" }),
      ...[...files].map((file) => new Request(file, { cache: "force-cache" })),
    ]);
    await navigator.serviceWorker.ready;
    if (!wanted()) await caches.delete(name);
    return wanted();
  } catch {
    return false;
  }
}
