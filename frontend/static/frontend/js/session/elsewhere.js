/** Signing out in one tab must not leave the board and a half-typed call readable in another. */
import { el } from "../base/dom.js";
import { OWED, OWNER } from "../base/storage.js";

/** @param {string} door the way back to this page through signing in */
export function followSignOut(door) {
  const { body } = document;
  addEventListener("storage", ({ key, newValue }) => {
    if (!newValue) return;
    const blank = "signedOut" in body.dataset;
    if (key === OWNER && blank) location.replace(location.pathname + location.search);
    if (key !== OWED || blank) return;
    for (const dialog of body.querySelectorAll("dialog")) dialog.close();
    body.dataset.signedOut = "";
    const again = el("a", { href: door }, "Sign in again");
    body.append(el("main", "signed-out", "You signed out in another tab. ", again));
  });
}
