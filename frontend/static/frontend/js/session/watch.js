/** On every page: reports that a person is there, warns of the twelfth hour, and covers the screen. */
import { button, el, setText } from "../base/dom.js";
import { note, recall } from "../base/storage.js";
import { cover, door, isCovered, openDialog } from "./dialog.js";
import { followSignOut } from "./elsewhere.js";
import { ask, session } from "./state.js";

const ASK_MS = 30_000;
const WARNING_MS = 30 * 60_000;
const IDLE_KEY = "cadweb:idle";
const PRESSED_KEY = "cadweb:pressed";

const words = el("span", { role: "status" });
const again = button({ "aria-keyshortcuts": "Alt+0" }, openDialog, "Sign in again (Alt 0)");
const bar = el("div", { id: "session-bar", hidden: "" }, words, again);
document.body.prepend(bar);

let askedAt = 0;
let pressedAt = Date.now();
/** Opening the page is not a press: a page can reload itself. */
let unreported = false;
let asking = false;

const isOverdue = () => !session.ended && Date.now() >= session.dueAt;

async function check() {
  if (asking) {
    askedAt = 0;
    return;
  }
  asking = true;
  askedAt = Date.now();
  if (unreported) note(PRESSED_KEY, String(pressedAt));
  const reporting = unreported && Boolean(session.csrfToken);
  if (reporting) unreported = false;
  let failed = await ask("session", reporting ? {} : undefined);
  if (failed && reporting) {
    unreported = true;
    failed = await ask("session");
  }
  asking = false;
  if (failed) coverIfLeft();
  else {
    note(IDLE_KEY, `${session.idleAt} ${session.idleLimit}`);
    cover(Date.now() >= session.idleAt);
  }
  draw();
}

/** Without the server's word, someone who is still typing keeps the screen. */
function coverIfLeft() {
  if (Date.now() >= Math.max(session.idleAt, pressedAt + session.idleLimit)) cover(true);
}

/** A page opened from its stored copy has no server to ask, and a reload must not unlock it. */
function resumeLock() {
  const kept = recall(IDLE_KEY);
  if (!kept) return;
  [session.idleAt, session.idleLimit] = kept.split(" ").map(Number);
  pressedAt = Number(recall(PRESSED_KEY));
  coverIfLeft();
}

function warning() {
  if (session.ended) return "";
  const left = session.dueAt - Date.now();
  if (left <= 0) {
    return document.body.matches(".mobile")
      ? "Your 12 hours are up. Only EMERGENCY works until you sign in again."
      : "Your 12 hours are up. Nothing is sent or updated until you sign in again.";
  }
  if (left < WARNING_MS) return `Your sign-in ends in ${Math.ceil(left / 60_000)} min.`;
  return "";
}

function draw() {
  const locked =
    session.accountLocked &&
    !session.ended &&
    "Failed sign-ins have locked your account. Stay signed in, and ask a supervisor to release it.";
  const text = [warning(), locked].filter(Boolean).join(" ");
  setText(words, text);
  bar.hidden = !text;
  again.hidden = !warning();
  bar.toggleAttribute("data-overdue", isOverdue());
}

/** @param {Event} event */
function notePress(event) {
  if (!event.isTrusted || isCovered()) return;
  pressedAt = Date.now();
  unreported = true;
  // At once if the lock is near, or if this may be a click that leaves the page.
  const unreportedFor = pressedAt - (session.idleAt - session.idleLimit);
  if (unreportedFor > 2 * ASK_MS && !asking && pressedAt - askedAt > 1000) check();
}

/** @param {Event} event */
function signInFirst(event) {
  event.preventDefault();
  event.stopPropagation();
  openDialog();
}

for (const name of ["keydown", "pointerdown", "click", "wheel", "input"]) {
  addEventListener(name, notePress, { capture: true, passive: true });
}
addEventListener("keydown", (event) => {
  if (event.altKey && !event.ctrlKey && event.code === "Digit0" && warning()) signInFirst(event);
});
// The server would refuse the form, and what was typed in it would go with the page.
addEventListener(
  "submit",
  (event) => {
    const saving = "form[method=post]:not([action$='/sign-out'])";
    if (isOverdue() && event.target instanceof Element && event.target.matches(saving)) {
      signInFirst(event);
    }
  },
  { capture: true },
);
addEventListener("click", (event) => {
  if (isOverdue() && event.target instanceof Element && event.target.matches("#banner a")) {
    signInFirst(event);
  }
});
for (const name of ["focus", "cadweb:renewed", "cadweb:refused"]) addEventListener(name, check);

setInterval(() => {
  const locking = Date.now() >= session.idleAt && !isCovered();
  if (Date.now() - askedAt >= (locking ? 2000 : ASK_MS)) check();
  draw();
}, 1000);
followSignOut(door);
if (document.body.hasAttribute("data-copy")) resumeLock();
check();
