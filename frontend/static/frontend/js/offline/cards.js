/**
 * Calls taken while cut off. Every tab of the user's sees them, and each goes under the key of its
 * first attempt, so the server makes one event of it whoever sends it and however often.
 * @import {Card} from "../base/storage.js"
 * @import {Answer, CommandBody, Fields} from "../base/types.js"
 * @import {Order} from "../command/sender.js"
 */
import { me } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { CARD_PREFIX, note, storedCards } from "../base/storage.js";
import { shelf } from "../command/shelf.js";
import { Draft } from "../form/draft.js";
import { request } from "../link/api.js";

/** Those that the browser would not store. @type {Map<string, Card>} */
const unstored = new Map();
let stored = storedCards();

function reread() {
  stored = storedCards();
  refresh();
}
addEventListener("storage", ({ key }) => (key ?? CARD_PREFIX).startsWith(CARD_PREFIX) && reread());

export const myCards = () => [
  ...stored.filter(({ user, id }) => user === me.username && !unstored.has(id)),
  ...unstored.values(),
];
export const othersCards = () => stored.filter(({ user }) => user !== me.username);

/** What is written on its paper. @param {Card} card */
export const cardName = ({ id }) => id.slice(0, 4).toUpperCase();

/** @param {Card} card */
function keep(card) {
  if (note(CARD_PREFIX + card.id, JSON.stringify(card))) unstored.delete(card.id);
  else {
    unstored.set(card.id, card);
    shelf.failing = true;
  }
  reread();
}

/**
 * @param {string} id
 * @param {Partial<Card>} changes
 */
export function mark(id, changes) {
  const card = myCards().find((one) => one.id === id);
  if (card) keep({ ...card, ...changes });
}

/**
 * @param {Order} order
 * @param {CommandBody} body
 * @param {Fields} typed
 */
export function makeCard({ id, at, givenAt = at, body: tried }, body, typed) {
  const card = {
    id,
    user: me.username,
    takenAt: body.taken_at ?? new Date(givenAt).toISOString(),
    body,
    typed,
    tried: Boolean(tried),
    handled: Boolean(body.handled),
    printed: false,
  };
  keep(card);
  return card;
}

/**
 * Whatever the server has not stored comes back as a draft: all of a refused call, or what was
 * typed after the first attempt.
 * @param {Card} card
 * @returns {Promise<{answer: Answer, draft: Draft} | null>} null if it is still a card
 */
export async function sendCard({ id, body, takenAt, handled, typed }) {
  const late = { taken_at: takenAt, handled };
  mark(id, { tried: true });
  const { status, data } = await request("commands", { ...body, ...late }, { "Idempotency-Key": id });
  // Any other answer does not say that the first attempt failed, so the key must be kept.
  if (![200, 400, 409].includes(status) || !data) return null;
  const seen = Object.fromEntries(Object.keys(typed).map((field) => [field, ""]));
  const draft = Draft.from({ edits: { ...typed }, seen, openedAt: body.opened_at ?? "", late });
  if (data.ok) draft.saved(body.form ?? {}, data.event);
  else draft.refused = data.field ?? "";
  unstored.delete(id);
  note(CARD_PREFIX + id, null);
  reread();
  return { answer: data, draft };
}
