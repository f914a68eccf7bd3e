/** Signing in again over the page, which stays as it is underneath. */
import { button, el, setText } from "../base/dom.js";
import { ask, session, username } from "./state.js";

const root = document.documentElement;
const title = el("h2", { id: "session-title" });
const password = el("input", { type: "password", autocomplete: "current-password", required: "" });
const code = el("input", { autocomplete: "one-time-code", maxlength: "60", spellcheck: "false" });
const codeRow = el("label", {}, "Code", code);
const fault = el("p", { role: "alert" });
const later = button("", () => dialog.close(), "Later");
const submit = el("button", "primary", "Sign in");
export const door = `/sign-in?${new URLSearchParams({ next: location.pathname + location.search })}`;
const form = el(
  "form",
  {},
  title,
  el("p", {}, "Sign in again as ", el("b", {}, username), ". What you have typed is kept."),
  el("label", {}, "Password", password),
  codeRow,
  fault,
  el("footer", {}, el("a", { href: door }, "Sign-in page"), later, submit),
);
const dialog = el("dialog", { id: "session-dialog", "aria-labelledby": title.id }, form);

/** @type {Element | null} */
let typingIn = null;

export const isCovered = () => root.hasAttribute("data-covered");

export function openDialog() {
  setText(title, isCovered() ? "This screen is locked" : "Sign in again");
  later.hidden = isCovered();
  codeRow.hidden = !session.needsCode;
  code.required = session.needsCode;
  if (dialog.open) return;
  if (!dialog.isConnected) typingIn = document.activeElement;
  document.body.append(dialog);
  dialog.showModal();
}

/** @param {boolean} covered */
export function cover(covered) {
  if (covered === isCovered()) return;
  root.toggleAttribute("data-covered", covered);
  if (covered) openDialog();
  else dialog.close();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  submit.disabled = true;
  // Signing in from another tab changes the token that the proof must carry.
  const proof = { password: password.value, code: code.value };
  const failure = (await ask("session")) || (await ask("session/renew", proof));
  submit.disabled = false;
  setText(fault, failure);
  if (failure) return password.select();
  cover(false);
  dialog.close();
  dispatchEvent(new Event("cadweb:renewed"));
});
// The page's own keys must not act on a password.
dialog.addEventListener("keydown", (event) => event.stopPropagation());
dialog.addEventListener("close", () => {
  form.reset();
  setText(fault, "");
  if (isCovered()) openDialog();
  else if (!dialog.open) putAway();
});

/** Chromium gives the focus back by itself, but leaves the caret behind in the dialog. */
function putAway() {
  dialog.remove();
  if (!(typingIn instanceof HTMLElement)) return;
  typingIn.blur();
  typingIn.focus();
}
