/**
 * The mouse's way to what the room keeps in mind: lookouts, scheduled calls and the pass-on note.
 * @import {MenuItem} from "../base/popup.js"
 * @import {Lookout} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { button, el, find, setText } from "../base/dom.js";
import { commandsUnits, me } from "../base/page.js";
import { ask, openMenu } from "../base/popup.js";
import { board } from "../link/store.js";

const readsLookouts = commandsUnits && me.dept !== "F";

/** @type {(pane: Pane, label: string, command: string) => MenuItem} */
const sending = (pane, label, command) => ({ label, command, act: () => pane.press(command) });

/** A page opens beside the console, never in its place. @type {(label: string, name: string) => MenuItem} */
const opening = (label, name) => ({ label, act: () => window.open(`/${name}`, `cadweb-${name}`) });

/**
 * An item that asks for the one field of its command.
 * @param {Pick<Pane, "press">} pane
 * @param {string} title
 * @param {string} command such as `BO.text`
 * @param {string} verb
 * @param {import("../base/popup.js").Question} question
 * @returns {MenuItem}
 */
function asking(pane, title, command, verb, question) {
  const line = (/** @type {string[]} */ [answer]) => `${command.split(".")[0]}.${answer}`;
  const run = (/** @type {string} */ sent) => pane.press(sent);
  const act = () => ask({ title, verb, questions: [question], command: line, run });
  return { label: `${title}…`, command, act };
}

/** @param {Pane} pane */
function lookoutItems(pane) {
  /** @type {Lookout[]} */
  const posted = [...board.table("lookout").values()].sort((a, b) => b.id - a.id);
  /** @type {[string, string][]} */
  const options = posted.map(({ id, text }) => [String(id), `${id}  ${text.slice(0, 60)}`]);
  return [
    sending(pane, "List them", "BO"),
    asking(pane, "Post a lookout", "BO.text", "Post", { label: "Person or vehicle" }),
    posted.length > 0 &&
      asking(pane, "Cancel a lookout", "BX.number", "Cancel it", { label: "Lookout", options }),
    opening("Photographs, expiry and events", "lookouts"),
  ];
}

/** @param {Pane} pane */
function scheduleItems(pane) {
  const when = { label: "When, such as 08:00, +30 or 12/21 08:00" };
  return [
    sending(pane, "List them", "SC"),
    pane.draft && !pane.draft.event && asking(pane.aimed(), "Schedule this form", "SC.time", "Schedule", when),
    asking(pane, "Cancel a scheduled call", "SX.number", "Cancel it", { label: "Its number" }),
    opening("Repeating calls", "scheduled"),
  ];
}

/** @param {Pane} pane */
const passOnItems = (pane) => [
  sending(pane, "Read it", "PN"),
  asking(pane, "Add a line", "PN.text", "Add", { label: "For the next watch" }),
  asking(pane, "Take a line off", "PX.number", "Take it off", { label: "Its number" }),
];

/**
 * For the Look up menu. Each opens a short menu of its own.
 * @param {Pane} pane
 * @param {HTMLElement} anchor
 */
export function noticeItems(pane, anchor) {
  /** @type {(title: string, command: string, items: (pane: Pane) => Parameters<typeof openMenu>[2]) => MenuItem} */
  const menu = (title, command, items) => ({
    label: `${title}…`,
    command,
    act: () => openMenu(anchor, title, items(pane)),
  });
  return [
    readsLookouts && menu("Lookouts", "BO", lookoutItems),
    menu("Scheduled calls", "SC", scheduleItems),
    menu("Pass-on note", "PN", passOnItems),
  ];
}

/**
 * The header's count of lookouts, which is not there while there are none.
 * @param {() => Pane} active
 * @returns {() => void} draws it
 */
export function lookoutCount(active) {
  const count = el("b");
  const attributes = { id: "lookouts", class: "quiet", title: "List the lookouts (BO)" };
  const light = button(attributes, () => active().press("BO"), "BOLO", count);
  find("#queue").after(light);
  return () => {
    const { size } = board.table("lookout");
    if (light.hidden !== !size) light.hidden = !size;
    setText(count, String(size));
  };
}
