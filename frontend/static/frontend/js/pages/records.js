/** The records terminal: addresses are verified as they are typed, and endings are confirmed. */
import { el } from "../base/dom.js";
import { TypeAhead } from "../form/typeahead.js";
import { completeLocation, request } from "../link/api.js";

const PAUSE_MS = 250;

/** @param {HTMLInputElement} input */
function verifyAsTyped(input) {
  const line = el("p", { class: "verified tag", role: "status" });
  input.after(line);
  const verify = async () => {
    const text = input.value.trim();
    const { status, data } = text ? await request("locations/verify", { text }) : {};
    if (text !== input.value.trim()) return;
    const good = status === 200 && data.status === "verified";
    line.className = `verified tag ${good && !data.message ? "good" : "warn"}`;
    line.textContent = !text ? "" : status === 200 ? verdictLine(data) : "? NOT CHECKED";
  };
  let timer = 0;
  input.addEventListener("input", () => {
    line.textContent = "";
    clearTimeout(timer);
    timer = setTimeout(verify, PAUSE_MS);
  });
  new TypeAhead(input, completeLocation, (text) => {
    input.value = text;
    verify();
  });
  verify();
}

/** @param {import("../base/types.js").Place} place */
function verdictLine({ status, label, apt, message, suggestions }) {
  if (status === "verified") return [`✓ ${label}`, apt && `#${apt}`, message].join(" ");
  const choices = suggestions.length ? ` Try ${suggestions.slice(0, 3).join(" or ")}.` : "";
  return `✕ ${message || "MORE THAN ONE PLACE FITS"}.${choices}`;
}

/** @param {HTMLInputElement} input */
function limitSize(input) {
  input.addEventListener("change", () => {
    const limit = Number(input.dataset.limit);
    const large = (input.files?.[0]?.size ?? 0) > limit;
    input.setCustomValidity(large ? `The file is larger than ${limit / 2 ** 20} MB.` : "");
    input.reportValidity();
  });
}

for (const input of document.querySelectorAll("input")) {
  if ("verify" in input.dataset) verifyAsTyped(input);
  if (input.dataset.limit) limitSize(input);
}
document.addEventListener("submit", (event) => {
  const question = event.target instanceof HTMLElement && event.target.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
