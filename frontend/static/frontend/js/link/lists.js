/**
 * The list text of the events on the screen. It is held in memory only, and never comes over the
 * socket: each read is a request that the server journals.
 * @import {EventDetail, EventRow, ListElement} from "../base/types.js"
 */
import { refresh } from "../base/screen.js";
import { request } from "./api.js";
import { board } from "./store.js";

const RETRY_MS = 3000;
const MOST_HELD = 20;

/** @typedef {{version: number, elements: ListElement[] | null, failed?: boolean}} Lists */
/** @type {Map<string, Lists>} */
const held = new Map();

/**
 * After a promotion or a restore, a number may stand for a call at another address.
 * @param {string} number
 */
const keyOf = (number) => `${board.snapshots} ${number}`;

/**
 * @param {string} number
 * @param {Lists} lists
 */
function hold(number, lists) {
  held.delete(keyOf(number));
  held.set(keyOf(number), lists);
  for (const old of [...held.keys()].slice(0, -MOST_HELD)) held.delete(old);
}

/**
 * Keep the text that came with a command's answer.
 * @param {EventDetail} event
 */
export function takeLists({ number, lists_version: version, list_elements: elements }) {
  if (elements?.length) hold(number, { version, elements });
}

/**
 * The text for the event as it now stands, asked for if need be. `elements` is null until it comes.
 * @param {EventRow} event
 * @returns {Lists}
 */
export function listsOf({ number, state, lists_version: version }) {
  if (!version || state === "closed") return { version, elements: [] };
  const known = held.get(keyOf(number));
  if (known && known.version >= version) return known;
  const asked = { version, elements: null };
  hold(number, asked);
  ask(number, asked);
  return asked;
}

/**
 * @param {string} number
 * @param {Lists} asked
 */
async function ask(number, asked) {
  const { status, data } = await request(`events/${number}/lists`);
  asked.failed = status !== 200;
  if (status === 200) asked.elements = data.list_elements;
  else {
    setTimeout(() => {
      if (held.get(keyOf(number)) === asked) held.delete(keyOf(number));
      refresh();
    }, RETRY_MS);
  }
  refresh();
}
