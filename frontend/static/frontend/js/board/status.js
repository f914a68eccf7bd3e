/**
 * What every live page shows at its top: the clock, the link, the areas and announcements.
 * @import {Area, Notice} from "../base/types.js"
 */
import { el, find, redraw, setText } from "../base/dom.js";
import { local, now, runTimers } from "../link/clock.js";
import { link, linkShown } from "../link/socket.js";
import { allAreas } from "./select.js";
import { fewAreas } from "./words.js";

const NOTICES_KEPT = 30;
const NOTICE_MS = 60_000;
const LINK_WORDS = {
  connecting: "CONNECTING",
  live: "LIVE",
  stalled: "STALLED",
  lost: "NO LINK",
  "signed-out": "SIGNED OUT",
};

const BLINK_MS = 500;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");
// Not a CSS animation, which would have the browser work on every frame between two blinks.
setInterval(() => {
  const { body } = document;
  body.toggleAttribute("data-blink", !stillness.matches && !body.hasAttribute("data-blink"));
}, BLINK_MS);

/** Newest first. @type {(Notice & {at: number})[]} */
export const notices = [];

/** @param {Notice} notice */
export function announce(notice) {
  notices.unshift({ ...notice, at: now() });
  notices.splice(NOTICES_KEPT);
}

export function drawStatus() {
  drawNotice();
  const areas = allAreas().filter((area) => area.kind !== "phone" || area.operator);
  redraw(find("#areas"), areas, () => areas.map(areaTag));
  drawLink();
}

/** The clock, the state of the link, and every running timer. */
export function drawLink() {
  const time = local(now());
  setText(find("#clock"), time.seconds);
  setText(find("#date"), `${time.date} ${time.zone}`);
  document.body.dataset.link = linkShown();
  setText(find("#link"), LINK_WORDS[linkShown()]);
  drawBanner();
  runTimers();
}

function drawBanner() {
  const banner = find("#banner");
  const [state, { currentAt }] = [linkShown(), link];
  banner.hidden = state === "live" || state === "connecting";
  redraw(banner, banner.hidden || [state, state === "stalled" || currentAt], () => {
    if (banner.hidden) return [];
    if (state === "stalled") {
      return [
        el("b", {}, "COMMANDS CANNOT RUN"),
        "The server is recording nothing new. Use the radio. What you have typed is kept.",
      ];
    }
    const signIn = `/sign-in?${new URLSearchParams({ next: location.pathname })}`;
    const { date, seconds } = local(currentAt);
    return [
      el("b", {}, state === "lost" ? "NO LINK TO THE SERVER" : "YOU ARE SIGNED OUT"),
      `This screen is as it was at ${seconds} on ${date}. What you have typed is kept.`,
      state === "lost" ? " Reconnecting…" : el("a", { href: signIn }, "Sign in again"),
    ];
  });
}

function drawNotice() {
  const fresh = notices.filter(({ at }) => now() - at < NOTICE_MS);
  const notice = fresh.find(({ tone }) => tone === "alert") ?? fresh[0];
  const root = find("#notice");
  root.dataset.tone = notice?.tone ?? "";
  setText(root, notice ? `${local(notice.at).minutes}  ${notice.text}` : "");
}

/** @param {Area} area */
function areaTag({ name, operator, staffed, vacancy, covered_by }) {
  const unstaffed = {
    warned: "UNSTAFFED",
    collapsed: "COLLAPSED",
    "": operator ? "SILENT" : "VACANT",
  };
  const who = staffed && operator ? (operator.automated ? "DEMO" : operator.serial) : "";
  const cover = !staffed && covered_by.length ? ` → ${fewAreas(covered_by)}` : "";
  const title = staffed
    ? "Staffed"
    : `No operator${cover && `: covered by ${covered_by.join(", ")}`}`;
  return el(
    "span",
    { class: "area-tag", "data-vacancy": staffed ? "" : vacancy || "vacant", title },
    el("b", {}, name),
    ` ${who || unstaffed[vacancy]}${cover}`,
  );
}
