/** The car's status head and teleprinter. */
import { el, find, onPress, redraw, setText } from "../base/dom.js";
import { ask } from "../base/popup.js";
import { onRefresh, refresh } from "../base/screen.js";
import { overdueMark } from "../board/rows.js";
import { drawLink } from "../board/status.js";
import { shortNumber, statusWords } from "../board/words.js";
import { shelve, takeOver } from "../command/shelf.js";
import { sound } from "../console/sound.js";
import { timer } from "../link/clock.js";
import { reportDelivery } from "../link/delivery.js";
import { drawAssignment, drawMessages } from "../mobile/assignment.js";
import { keepSendingFixes } from "../mobile/avl.js";
import { drawButtons } from "../mobile/buttons.js";
import { drawChanges } from "../mobile/changes.js";
import { keepCall } from "../mobile/copy.js";
import { drawLookouts, drawRecent, drawUnits, drawWaiting } from "../mobile/lists.js";
import { drawOutbox, send, submit } from "../mobile/outbox.js";
import { drawMap } from "../mobile/route.js";
import { drawStory } from "../mobile/story.js";
import { drawTabs, markUnseen, show } from "../mobile/tabs.js";
import { follow, unread, view } from "../mobile/view.js";

const text = /** @type {HTMLTextAreaElement} */ (find("#compose textarea"));
const help = find("#help");

const keepText = () => shelve("draft", "car", text.value ? { id: "car", text: text.value } : null);
/** The event that was on the screen when the text was begun. @type {string | undefined} */
let begunOn;
text.addEventListener("input", () => {
  begunOn = text.value ? (begunOn ?? view.event?.number) : undefined;
  keepText();
});

/** @param {(typed: string) => void} act */
const withText = (act) => () => {
  if (!text.value.trim()) return text.focus();
  act(text.value.trim());
  text.value = "";
  begunOn = undefined;
  keepText();
  // A phone's keyboard would go on covering the call.
  text.blur();
};
onPress(find("#remark"), () => {
  const number = view.event?.number ?? "";
  const run = withText((typed) => send("UP", { RE: typed }, number));
  if (!begunOn || begunOn === number) return run();
  ask({
    title: `Add this to ${shortNumber(number)}?`,
    text: `You began it on ${shortNumber(begunOn)}, and your event has changed.`,
    verb: "Add it",
    run,
  });
});
onPress(
  find("#tell"),
  withText((typed) => send(`MS..${typed}`)),
);
// With no unit named, the server finds the officer's own, so it works before the view has come.
help.addEventListener("click", () => send("EM"));
// Left with the focus, it would take the next Enter for another alarm.
help.addEventListener("mousedown", (event) => event.preventDefault());
// An open dialog makes the page inert, and takes the press on its backdrop.
document.addEventListener("click", ({ target, clientX: x, clientY: y }) => {
  if (!(target instanceof HTMLDialogElement)) return;
  /** @param {Element} node */
  const isOn = (node) => {
    const { left, right, top, bottom } = node.getBoundingClientRect();
    return left <= x && x <= right && top <= y && y <= bottom;
  };
  if (!isOn(help) || isOn(target)) return;
  target.close();
  send("EM");
});

function drawHead() {
  const { unit, event, known } = view;
  setText(find("#unit"), unit?.id ?? (known ? "No unit" : "…"));
  setText(find("#channel"), unit?.channel || event?.channel || "");
  const status = find("#status");
  status.dataset.status = unit?.status ?? "";
  const mail = unread().length;
  redraw(status, [unit, mail, sound.blocked], () => [
    unit && el("b", {}, statusWords(unit.status).name),
    unit && timer(unit.status_at),
    unit?.in_trouble && !unit.emergency_at && el("span", "mark danger", "IN TROUBLE"),
    unit?.overdue && overdueMark(),
    mail > 0 && el("span", "mark alert", `${mail} UNREAD`),
    sound.blocked && el("span", "mark warn", "TAP FOR SOUND"),
  ]);
  setText(help, unit?.emergency_at ? "ALARM IS ON" : "EMERGENCY");
  document.body.toggleAttribute("data-emergency", Boolean(unit?.emergency_at));
  find("#compose").hidden = known && !unit;
  find("#remark").hidden = !event;
}

/** A dark screen would miss a call. */
const stayAwake = () => navigator.wakeLock?.request().catch(() => {});
document.addEventListener("visibilitychange", stayAwake);
stayAwake();

for (const draw of [drawHead, drawOutbox, drawAssignment, drawMessages, drawButtons, drawLink]) {
  onRefresh(draw);
}
for (const draw of [drawChanges, drawStory, drawTabs, drawMap]) onRefresh(draw);
for (const draw of [drawWaiting, drawUnits, drawLookouts, drawRecent]) onRefresh(draw);
find("#recent").addEventListener("toggle", refresh);
onRefresh(() => reportDelivery(unread()));
/** The news to scroll to, once it has been drawn. @type {HTMLElement | null} */
let newest = null;
onRefresh(() => {
  if (find("#job").hidden) return;
  newest?.scrollIntoView();
  newest = null;
});
follow(
  (kind, anotherJob) => {
    const typing = document.activeElement === text && text.value;
    if (kind === "sent" || !typing) newest = find(kind === "message" ? "#inbox" : "#assignment");
    // Other news must not take the map from an officer who is driving by it.
    if (anotherJob) show("job");
    else markUnseen("job");
  },
  () => markUnseen("lookouts"),
);
keepSendingFixes();
keepCall();

const { draft, order } = await takeOver();
text.value = [...draft.map((left) => left.text), text.value].filter(Boolean).join("\n");
for (const left of draft) shelve("draft", left.id, null);
keepText();
for (const left of order.sort((a, b) => a.at - b.at)) submit(left);
document.body.dataset.ready = "";
refresh();
