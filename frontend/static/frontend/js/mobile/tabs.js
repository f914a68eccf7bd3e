/** Which part of the page is showing. A wide screen keeps the call in sight beside any other. */
import { el, find, onPress, redraw } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { flagNames, typeOf } from "../board/words.js";
import { goal } from "./goal.js";
import { isHeldForUs } from "./lists.js";
import { view } from "./view.js";

/** About two lines, which is as much of a remark as the strip above the call shows. */
const READABLE_PX = 48;
const wide = matchMedia("(min-width: 60rem)");
const tabs = [...find("#tabs").querySelectorAll("button")];
const panelOf = (/** @type {HTMLElement} */ tab) => tab.getAttribute("aria-controls") ?? "";

let chosen = "job";
/** The panels that have news that has not been in sight. @type {Set<string>} */
const unseen = new Set();

/** @param {string} panel */
export function show(panel) {
  if (panel !== "job" || !wide.matches) chosen = panel;
  drawTabs();
  refresh();
}

/** @param {string} panel */
export const markUnseen = (panel) => unseen.add(panel);

/** @param {string} panel */
function markOf(panel) {
  const { around, lookouts } = view;
  /** @type {(tone: string, text: string) => string[]} */
  const mark = (tone, text) => [`mark ${tone}`, text];
  if (unseen.has(panel)) return mark("alert", "NEW");
  if (panel === "units" && around?.units.some((unit) => unit.in_trouble)) return mark("danger", "HELP");
  const waiting = around ? around.waiting.length + around.more_waiting : 0;
  if (panel === "waiting" && around?.waiting.some(isHeldForUs)) return mark("due", "HELD");
  return ["count", String({ waiting, lookouts: lookouts.length }[panel] || "")];
}

export function drawTabs() {
  const current = chosen === "job" && wide.matches ? "map" : chosen;
  for (const tab of tabs) {
    const panel = panelOf(tab);
    const showing = panel === current || (panel === "job" && wide.matches);
    if (showing) unseen.delete(panel);
    find(`#${panel}`).hidden = !showing;
    tab.ariaCurrent = String(panel === current);
    const [kind, text] = markOf(panel);
    redraw(find("small", tab), [kind, text], () => [el("span", kind, text)]);
  }
  drawGlance();
}

/** Below the first screenful, however it is scrolled, so that scrolling moves nothing under a thumb. */
function newestRemarkIsBelow() {
  const newest = document.querySelector('.remarks [data-kind="remark"]');
  if (!newest || wide.matches || find("#job").hidden) return false;
  const { top, bottom } = newest.getBoundingClientRect();
  const job = find("#job");
  return Math.min(bottom, top + READABLE_PX) + job.scrollTop > job.getBoundingClientRect().bottom;
}

/** While the call is out of sight, its place, its dangers and its newest remark are not. */
function drawGlance() {
  const [{ event }, place, glance] = [view, goal(), find("#glance")];
  const onlyRemark = newestRemarkIsBelow();
  glance.hidden = !event || !(onlyRemark || find("#job").hidden);
  if (glance.hidden || !event || !place) return redraw(glance, null, () => []);
  const newest = event.remarks.at(-1)?.text;
  if (onlyRemark) return redraw(glance, [newest], () => [el("span", {}, newest)]);
  const flags = [event.location?.advice, flagNames(event.location?.flags ?? "")];
  const danger = [event.form.WPN, ...flags].filter(Boolean).join(" · ");
  const facts = [place, typeOf(event), danger, newest];
  redraw(glance, facts, () => [
    el("b", {}, !place.verified && el("span", "mark warn", "UNV"), " ", place.why, " ", place.text),
    el("span", event.hazard || danger ? "hazard" : "muted", `${typeOf(event)} ${danger}`),
    el("span", {}, newest),
  ]);
}

for (const tab of tabs) onPress(tab, () => show(panelOf(tab)));
onPress(find("#glance"), () => {
  if (newestRemarkIsBelow()) find('.remarks [data-kind="remark"]').scrollIntoView({ block: "nearest" });
  show("job");
});
wide.addEventListener("change", refresh);
