/** @import {Answer, Check, CommandBody, Fields, Reference} from "../base/types.js" */
import { csrfToken, fromCopy } from "../base/page.js";
import { withCase } from "./wording.js";

const TIMEOUT_MS = 6000;

/** When the present run of unanswered requests began. @type {{since: number | null}} */
export const silence = { since: fromCopy ? Number.NEGATIVE_INFINITY : null };

/**
 * @param {string} path
 * @param {object} [body] makes it a POST
 * @param {Record<string, string>} [headers]
 * @returns {Promise<{status: number, data: any}>} status 0 if no whole answer came
 */
export async function request(path, body, headers = {}) {
  const posting = body && {
    method: "POST",
    body: JSON.stringify(body),
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken(), ...headers },
  };
  const began = performance.now();
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(`/api/v1/${path}`, { ...posting, signal, cache: "no-store" });
    silence.since = response.status < 500 ? null : (silence.since ?? began);
    const isJson = response.headers.get("Content-Type")?.includes("json");
    return { status: response.status, data: isJson ? await response.json() : null };
  } catch {
    silence.since ??= began;
    return { status: 0, data: null };
  }
}

/**
 * @param {string} id
 * @param {CommandBody} body
 * @returns {Promise<Answer | null>} null while the outcome is unknown
 */
export async function sendCommand(id, body) {
  const { status, data } = await request("commands", body, { "Idempotency-Key": id });
  if (status === 200) return data && { ...data, message: withCase(data.message) };
  if (status < 400 || status >= 500 || [401, 408, 429].includes(status)) return null;
  const message = withCase(String(data?.message ?? `THE SERVER REFUSED IT (${status})`));
  return { ...data, ok: false, message: message.startsWith("*") ? message : `*${message}` };
}

/**
 * @param {Fields} form
 * @param {string | null} event
 * @returns {Promise<Check | null>}
 */
export async function checkCall(form, event) {
  const { status, data } = await request("calls/check", { form, event });
  return status === 200 ? data : null;
}

/**
 * @param {string} text
 * @returns {Promise<{text: string, kind: string, hint: string}[]>}
 */
export async function completeLocation(text) {
  if (text.length < 2) return [];
  const { status, data } = await request(`locations/complete?${new URLSearchParams({ text })}`);
  return status === 200 ? data.suggestions : [];
}

/**
 * The code tables, empty until the first answer, and read again on each reconnection.
 * @type {Omit<Reference, "me">}
 */
export const reference = { types: [], mir: [], dispositions: [], commands: [], watches: [] };

/** @returns {Promise<Reference["me"] | "signed-out" | null>} null if the server is away */
export async function loadReference() {
  const { status, data } = await request("reference");
  if (status !== 200 || !data) return status === 401 ? "signed-out" : null;
  Object.assign(reference, data);
  return data.me;
}
