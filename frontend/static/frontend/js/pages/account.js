/** On every page: the browser's copy is one user's, and goes when that user does. */
import { el } from "../base/dom.js";
import { csrfToken, fromCopy, pause } from "../base/page.js";
import { ask } from "../base/popup.js";
import {
  CARD_PREFIX,
  claim,
  note,
  OWED,
  owns,
  recall,
  storedCards,
  wipe,
} from "../base/storage.js";

const PATIENCE_MS = 2000;

const serverAnswers = () =>
  fetch("/api/v1/me", { cache: "no-store", signal: AbortSignal.timeout(PATIENCE_MS) }).then(
    ({ status }) => status < 500,
    () => false,
  );

/** @param {HTMLFormElement} form */
function submit(form) {
  // The page may be older than the cookie.
  if (document.body.dataset.csrfCookie) form.csrfmiddlewaretoken.value = csrfToken();
  note(OWED, null);
  form.submit();
}

function coverScreen() {
  const words = "The server is not answering. The session ends as soon as it does.";
  const cover = el("dialog", "signed-out", el("h1", {}, "Signed out"), el("p", {}, words));
  document.body.append(cover);
  document.body.dataset.signedOut = "";
  cover.showModal();
}

/** @param {HTMLFormElement} form */
async function signOut(form) {
  note(OWED, "yes");
  await wipe();
  if (!(await serverAnswers())) {
    note(OWED, "waiting");
    coverScreen();
    while (!(await serverAnswers())) await pause(PATIENCE_MS);
  }
  submit(form);
}

/**
 * @param {HTMLFormElement} form
 * @param {string} username
 */
function warnThenSignOut(form, username) {
  const cards = storedCards().filter(({ user }) => user === username);
  if (!cards.length) return signOut(form);
  if (!document.querySelector("link[href$='popup.css']")) {
    const { href } = new URL("../../css/popup.css", import.meta.url);
    document.head.append(el("link", { rel: "stylesheet", href }));
  }
  const lines = cards.map(({ typed }) => [typed.TYPE, typed.LOC].join(" ").toUpperCase());
  return ask({
    title: "These calls have not reached the dispatcher",
    text: `${lines.join("\n")}\n\nSigning out wipes them. Only their printed cards will be left.`,
    verb: "Wipe them and sign out",
    run() {
      for (const { id } of cards) note(CARD_PREFIX + id, null);
      signOut(form);
    },
  });
}

const form = document.querySelector("form[data-signs-out]");
if (form instanceof HTMLFormElement) {
  const username = form.dataset.signsOut ?? "";
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    warnThenSignOut(form, username);
  });
  addEventListener("storage", ({ key, newValue }) => {
    if (key === OWED && newValue === "waiting") coverScreen();
  });
  // The Back button must not bring the board back from the browser's memory.
  addEventListener("pageshow", ({ persisted }) => persisted && !owns(username) && location.reload());
  if (recall(OWED)) signOut(form);
  else if (!fromCopy) claim(username);
} else if (location.pathname === "/sign-in") {
  // The session may have ended without the button.
  note(OWED, null);
  wipe();
}

const more = document.getElementById("more-pages");
if (more) {
  const summary = more.firstElementChild;
  addEventListener("click", ({ target }) => target !== summary && more.removeAttribute("open"));
  addEventListener("keydown", ({ key }) => key === "Escape" && more.removeAttribute("open"));
}
