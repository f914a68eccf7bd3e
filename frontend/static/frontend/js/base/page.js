/** What the server wrote into the page about who is signed in. */

const { username = "", serial = "", role = "", dept = "", csrfCookie = "" } = document.body.dataset;

export const me = { username, serial, role, dept };
export const commandsUnits = role === "dispatcher" || role === "supervisor";

/** Whether the page came from the browser's own copy, because the server did not answer. */
export const fromCopy = "copy" in document.body.dataset;

/** Read afresh each time: signing in again, in any tab, changes it. */
export function csrfToken() {
  const cookie = document.cookie.split("; ").find((pair) => pair.startsWith(`${csrfCookie}=`));
  return cookie?.slice(csrfCookie.length + 1) ?? document.body.dataset.csrfToken ?? "";
}

/** `crypto.randomUUID` exists only on HTTPS and localhost. */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {number} ms */
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
