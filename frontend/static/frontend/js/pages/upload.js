/** Sends the chosen file in parts, so that a county's file needs no large request. */
import { find, setText } from "../base/dom.js";
import { pause } from "../base/page.js";

const TRIES = 4;
const PAUSE_MS = 1500;

const form = /** @type {HTMLFormElement} */ (find("#upload"));
const chooser = /** @type {HTMLInputElement} */ (find("[type=file]", form));
const stored = /** @type {HTMLInputElement} */ (find("[name=file]", form));
const bar = /** @type {HTMLProgressElement} */ (find("progress", form));
const send = /** @type {HTMLButtonElement} */ (find("button", form));
const problem = find("[role=alert]", form);

/**
 * @param {string} url
 * @param {BodyInit} body
 * @returns {Promise<any>}
 */
async function post(url, body) {
  const headers = { "X-CSRFToken": String(new FormData(form).get("csrfmiddlewaretoken")) };
  for (let attempt = 0; attempt < TRIES; attempt++) {
    const response = await fetch(url, { method: "POST", headers, body }).catch(() => null);
    if (response && response.status < 500) {
      const answer = await response.json().catch(() => null);
      if (response.ok && answer) return answer;
      throw new Error(answer?.message ?? "The upload was refused. Reload the page and try again.");
    }
    await pause(PAUSE_MS);
  }
  throw new Error("The server is not answering, or the file cannot be read. Try again.");
}

/** @param {File} file */
async function upload(file) {
  const about = new URLSearchParams({ name: file.name, size: String(file.size) });
  const { id, url, part } = await post(form.dataset.begin ?? "", about);
  for (let start = 0; start < file.size; start += part) {
    bar.value = start / file.size;
    await post(`${url}?start=${start}`, file.slice(start, start + part, "application/octet-stream"));
  }
  return id;
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const file = chooser.files?.[0];
  if (!file) return;
  send.disabled = problem.hidden = true;
  bar.hidden = false;
  try {
    stored.value = await upload(file);
    form.submit();
  } catch (error) {
    setText(problem, error instanceof Error ? error.message : String(error));
    problem.hidden = false;
  }
  send.disabled = false;
  bar.hidden = true;
});
// Until now, the button would have posted the form without its file.
send.disabled = false;
