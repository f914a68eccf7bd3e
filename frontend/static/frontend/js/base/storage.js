/** Where the browser holds a console's copy, whose it is, and how it is wiped. */

export const CACHE_PREFIX = "cadweb:page:";
export const CARD_PREFIX = "cadweb:card:";
export const OWNER = "cadweb:owner";
/** Set while the server has yet to hear of a sign-out: only it can end the session. */
export const OWED = "cadweb:sign-out-owed";
const STORE = "copies";

/**
 * @param {string} key
 * @returns {string | null}
 */
export function recall(key) {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string | null} text null removes it
 * @returns {boolean} false if the browser's storage is full or forbidden
 */
export function note(key, text) {
  try {
    if (text === null) localStorage.removeItem(key);
    else localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/**
 * @typedef {object} Card a call taken while cut off
 * @property {string} id its Idempotency-Key
 * @property {string} user
 * @property {string} takenAt
 * @property {import("./types.js").CommandBody} body as first sent
 * @property {import("./types.js").Fields} typed the form, with anything typed after the first attempt
 * @property {boolean} tried whether an attempt may have arrived
 * @property {boolean} handled
 * @property {boolean} printed
 */

/** Every user's calls that have not been sent, oldest first. @returns {Card[]} */
export function storedCards() {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(CARD_PREFIX))
      .map((key) => JSON.parse(recall(key) ?? ""))
      .sort((a, b) => a.takenAt.localeCompare(b.takenAt));
  } catch {
    return [];
  }
}

/** @param {string} username */
export const owns = (username) => recall(OWNER) === username;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @param {(store: IDBObjectStore) => void} work
 * @returns {Promise<boolean>} whether it was committed
 */
export async function transact(work) {
  database ??= new Promise((resolve, reject) => {
    const opening = indexedDB.open("cadweb");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  try {
    const transaction = (await database).transaction(STORE, "readwrite");
    work(transaction.objectStore(STORE));
    return await new Promise((resolve) => {
      transaction.oncomplete = () => resolve(true);
      transaction.onabort = () => resolve(false);
    });
  } catch {
    database = undefined;
    return false;
  }
}

/** With no owner, the tabs that are still open stop writing. */
export async function wipe() {
  note(OWNER, null);
  await transact((store) => store.clear());
  const names = (await globalThis.caches?.keys().catch(() => [])) ?? [];
  const pages = names.filter((name) => name.startsWith(CACHE_PREFIX));
  await Promise.all(pages.map((name) => caches.delete(name)));
}

/** @param {string} username who is signed in now; anyone else's copy goes */
export async function claim(username) {
  if (owns(username)) return;
  await wipe();
  note(OWNER, username);
}
