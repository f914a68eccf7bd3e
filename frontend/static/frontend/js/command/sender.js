/**
 * Sends one pane's commands one at a time, in order, each until its outcome is known.
 * @import {Answer, CommandBody} from "../base/types.js"
 */
import { pause } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { loadReference, sendCommand } from "../link/api.js";
import { BLIP_MS, isCutOff } from "../link/socket.js";
import { actsOnDisplay, keeps, knowsVerbs } from "./grammar.js";
import { shelve } from "./shelf.js";

const RETRY_MS = 800;
const FRESH_MS = 20_000;

/**
 * @typedef {object} Order
 * @property {string} id its Idempotency-Key
 * @property {string} slot the pane that it was given in
 * @property {string} command
 * @property {string} key
 * @property {boolean} typed on the command line, not made by a button
 * @property {number} at
 * @property {number} [givenAt] by the agency's clock
 * @property {CommandBody | null} body fixed at the first attempt
 * @property {string | null} draft the id of the draft that `body` was made from
 *
 * @typedef {object} Host
 * @property {(order: Order) => CommandBody} prepare
 * @property {(order: Order) => string} [objection] why it must not go, now that its turn has come
 * @property {(order: Order, answer: Answer) => void} answered
 * @property {(order: Order) => void} unconfirmed called after each failed attempt
 * @property {(order: Order) => void} abandoned
 * @property {(order: Order) => boolean} [carded] makes a card of it, if it is a new call
 */

/** Orders that will go only if the operator asks again. @type {Set<Order>} */
export const unsettled = new Set();

/** @param {Order} order */
export function forget(order) {
  unsettled.delete(order);
  shelve("order", order.id, null);
  refresh();
}

/** @param {Order} order one that has not been sent, for the operator to settle */
export function withhold(order) {
  unsettled.add(order);
  shelve("order", order.id, order);
  refresh();
}

export class Sender {
  /** The first is in flight. @type {Order[]} */
  queue = [];
  /** Whether the first has had an attempt with no answer. */
  retrying = false;

  /** @param {Host} host */
  constructor(host) {
    this.host = host;
  }

  /** @param {Order} order */
  submit(order) {
    unsettled.delete(order);
    if (isCutOff() && this.toCard(order)) return;
    shelve("order", order.id, order);
    if (this.queue.push(order) === 1) this.#work();
    refresh();
  }

  /**
   * @param {Order} order
   * @returns {boolean} whether it was a new call, and so is now a card
   */
  toCard(order) {
    if (!this.host.carded?.(order)) return false;
    forget(order);
    return true;
  }

  async #work() {
    while (this.queue.length) {
      const order = this.queue[0];
      const outcome = await this.#deliver(order);
      const answer = outcome === "carded" ? null : outcome;
      this.retrying = false;
      try {
        if (answer) this.host.answered(order, answer);
        else if (!outcome) this.#abandon(order);
      } catch (error) {
        reportError(error);
      }
      if (answer) forget(order);
      this.queue.shift();
      if (!answer?.ok) this.#holdBack();
      refresh();
    }
  }

  /**
   * @param {Order} order
   * @returns {Promise<Answer | "carded" | null>} null if it has grown too old to send
   */
  async #deliver(order) {
    const began = performance.now();
    const objection = !order.body && this.host.objection?.(order);
    if (objection) return { ok: false, message: `*NOT SENT: ${objection}` };
    for (;;) {
      const fresh = Math.abs(Date.now() - order.at) < FRESH_MS;
      // Only the server's table says whether an old order may go. Until it comes, the order waits.
      const known = fresh || knowsVerbs() || (await loadReference().then((me) => me instanceof Object));
      if (known) {
        if (!fresh && !keeps(order.command)) return null;
        order.body ??= this.host.prepare(order);
        shelve("order", order.id, order);
        const answer = await sendCommand(order.id, order.body);
        if (answer) return answer;
      }
      if (isCutOff() || performance.now() - began > BLIP_MS) {
        const carded = this.toCard(order);
        // No call waits behind a remark that may be retried for an hour.
        this.queue = this.queue.filter((one) => one === order || !this.toCard(one));
        if (carded) return "carded";
      }
      if (!this.retrying || !isCutOff()) this.host.unconfirmed(order);
      this.retrying = true;
      refresh();
      await pause(RETRY_MS);
    }
  }

  /** After a failed `EN.1234`, a `D..2B3` typed ahead would send the car to the wrong call. */
  #holdBack() {
    const unsafe = this.queue.filter((order) => !order.body && actsOnDisplay(order.command));
    this.queue = this.queue.filter((order) => !unsafe.includes(order));
    for (const order of unsafe) withhold(order);
  }

  /** @param {Order} order */
  #abandon(order) {
    unsettled.add(order);
    this.host.abandoned(order);
  }
}
