/**
 * The demo's guide, which walks a newcomer through one call. It only watches.
 * @import {EventDetail} from "../base/types.js"
 */
import { button, el, find, redraw } from "../base/dom.js";
import { me } from "../base/page.js";
import { onRefresh, refresh } from "../base/screen.js";
import { tables } from "../base/tables.js";
import { allUnits, heldAreas, typedNumber } from "../board/select.js";
import { typeFor } from "../form/mask.js";
import { board } from "../link/store.js";
import { active } from "./desk.js";
import { freeAreas } from "./header.js";
import { panes } from "./pane.js";

/**
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text what to press or type stands in `backticks`
 * @property {boolean} done
 */

const POLICE_CALL = { type: "BURG", code: "052C", meaning: "a burglary, with a report taken" };
const FIRE_CALL = { type: "FIRE V", code: "712C", meaning: "a vehicle fire, with a report taken" };

/** @param {boolean} radio */
function logOn(radio) {
  const free = freeAreas(radio);
  const area = (free.find(({ dept }) => dept === me.dept) ?? free[0])?.name;
  return {
    title: "Take a position",
    text: area
      ? `Type \`LT.${me.serial}.${area}\` and press Enter, or click ${area} above.`
      : "Every position is taken. Someone must log off first.",
    done: heldAreas().length > 0,
  };
}

/** @returns {Step[]} */
function formSteps(type = POLICE_CALL.type) {
  const { draft, mask } = active();
  const form = draft && !draft.event && heldAreas().length ? draft : null;
  const located = Boolean(form) && mask.verdict.place?.status === "verified";
  return [
    {
      title: "A call comes in",
      text: "Press `F8` for a blank form.",
      done: Boolean(form && (form.dirty || mask.root.contains(document.activeElement))),
    },
    {
      title: "Where is it?",
      text: "In LOC, type `12345 BEACH` and press Tab. It is checked as you go on.",
      done: located,
    },
    {
      title: "What is it?",
      text: `In TYPE, type \`${type}\` and press Tab. RE takes the caller's own words.`,
      done: located && Boolean(typeFor(form?.value("TYPE") ?? "")),
    },
  ];
}

/**
 * @param {EventDetail | undefined} routed
 * @returns {Step[]}
 */
export function dispatcherSteps(routed) {
  // A newcomer may start with a call that somebody else took.
  const event = routed ?? board.detail(active().draft?.event?.number ?? "");
  const area = heldAreas()[0]?.name ?? "N";
  const call = heldAreas()[0]?.dept === "F" ? FIRE_CALL : POLICE_CALL;
  const free = allUnits().filter(({ status }) => status === "available");
  const unit = event?.units[0] ?? (free.find((one) => one.area === area) ?? free[0])?.id ?? "2B3";
  const closed = event?.state === "closed";
  const caseNumber = event?.case_number ? `, as CASE \`${event.case_number}\`` : "";
  const onScene = Boolean(tables.statuses[board.units.get(unit)?.status ?? ""]?.arrival);
  return [
    logOn(true),
    ...formSteps(call.type),
    {
      title: "Route it",
      text: `Press Esc for the command line, then send \`R.2.${area}\`: precedence 2, area ${area}.`,
      done: Boolean(event),
    },
    {
      title: "Call it up",
      text: `It is in your queue. Send \`Q.${event && typedNumber(event.number)}\`, or click its row.`,
      done: Boolean(event) && event?.state !== "queued",
    },
    {
      title: "Send a car",
      text: `Send \`D..${unit}\`, or click a unit on the AVAL line.`,
      done: Boolean(event?.units.length),
    },
    {
      title: "It arrives",
      text: `Send \`A.${unit}\`.`,
      done: Boolean(event?.units.length) && onScene,
    },
    {
      title: "Clear it",
      text: `Send \`C.${unit}.${call.code}\`: ${call.meaning}.`,
      done: closed,
    },
    {
      title: "That is a whole call",
      text: `It is closed${caseNumber}. F1 lists every command. Sign in as \`officer\` in a private window to work car 2B3.`,
      done: false,
    },
  ];
}

/**
 * @param {EventDetail | undefined} event
 * @returns {Step[]}
 */
export function writerSteps(event) {
  return [
    logOn(false),
    ...formSteps(),
    {
      title: "Route it",
      text: "Press Esc for the command line, then send `R`. The beat picks the dispatcher.",
      done: Boolean(event),
    },
    {
      title: "It is with the dispatcher",
      text: `\`${event && typedNumber(event.number)}\` stays here, live. Add to it and press \`Ctrl+Enter\`. \`F8\` starts the next call.`,
      done: false,
    },
  ];
}

/** @param {(event: EventDetail | undefined) => Step[]} stepsFor */
export function showGuide(stepsFor) {
  const root = document.getElementById("guide");
  const key = `cadweb:guide:${me.username}:${location.pathname}`;
  if (!root) return;
  let following = sessionStorage.getItem(key) ?? "";
  const dismiss = () => {
    localStorage.setItem(key, "dismissed");
    root.hidden = true;
    refresh();
  };
  root.hidden = localStorage.getItem(key) !== null;
  find("header", root).append(button({ "aria-label": "Dismiss the guide" }, dismiss, "✕"));

  onRefresh(() => {
    if (root.hidden) return;
    if (!board.detail(following)) {
      following = panes.find((pane) => pane.created)?.created ?? following;
      sessionStorage.setItem(key, following);
    }
    const steps = stepsFor(board.detail(following));
    const at = steps.findLastIndex((step) => step.done) + 1;
    const { title, text } = steps[at];
    redraw(find(".step", root), [at, text], () => [
      el("progress", {
        max: String(steps.length - 1),
        value: String(at),
        "aria-label": "Steps done",
      }),
      el("h3", {}, title),
      el(
        "p",
        {},
        ...text.split("`").map((part, index) => (index % 2 ? el("kbd", {}, part) : part)),
      ),
    ]);
  });
}
