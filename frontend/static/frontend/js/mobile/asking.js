/** Answers that the car asks the server for only while it needs them. */
import { refresh } from "../base/screen.js";
import { request } from "../link/api.js";

const RETRY_MS = 5000;

/**
 * @template Answer
 * @param {string} path
 * @param {number} [everyMs] how long an answer stays fresh
 * @returns {(subject: string) => {answer: Answer | null, failed: boolean}} asks when it is due,
 *   and never gives an answer about an earlier subject
 */
export function asking(path, everyMs = Number.POSITIVE_INFINITY) {
  /** @type {{subject: string | null, answer: Answer | null, failed: boolean, dueAt: number}} */
  let latest = { subject: null, answer: null, failed: false, dueAt: 0 };
  return (subject) => {
    if (subject !== latest.subject) latest = { subject, answer: null, failed: false, dueAt: 0 };
    const asked = latest;
    if (performance.now() >= asked.dueAt) {
      asked.dueAt = Number.POSITIVE_INFINITY;
      request(path).then(({ status, data }) => {
        asked.failed = status !== 200;
        asked.dueAt = performance.now() + (asked.failed ? RETRY_MS : everyMs);
        if (!asked.failed) asked.answer = data;
        refresh();
      });
    }
    return asked;
  };
}
