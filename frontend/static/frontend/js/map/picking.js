/**
 * From a point of the map to the console's form, with a panel that says what happened.
 * @import {How} from "./handover.js"
 */
import { feetOrMiles } from "../base/distance.js";
import { button, el, find } from "../base/dom.js";
import { me } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { request } from "../link/api.js";
import { giveLocation } from "./handover.js";

/** @typedef {{text: string, beat: string, metres: number, lat: number, lon: number}} Nearest */

const panel = find("#picked");
const takesCalls = ["complaint", "dispatcher", "supervisor"].includes(me.role);
let turn = 0;

/** @type {{place: Nearest | null}} */
export const picked = { place: null };

export function dropPick() {
  turn += 1;
  picked.place = null;
  panel.replaceChildren();
  refresh();
}

/** @param {{lon: number, lat: number}} point */
export async function pick({ lon, lat }) {
  dropPick();
  const own = turn;
  const { status, data } = await request(`locations/nearest?lat=${lat}&lon=${lon}`);
  if (own !== turn) return;
  if (status !== 200) return show(el("b", {}, data?.message ?? "*NO ANSWER FROM THE SERVER"));
  picked.place = data;
  refresh();
  show(...describe(data));
  if (takesCalls) await give(data, "empty");
}

/** @param {Nearest} place */
const describe = ({ text, beat, metres }) => [
  el("b", {}, text),
  el("span", {}, `${beat && `Beat ${beat} · `}${feetOrMiles(metres).toLowerCase()} from the point`),
];

/** @param {...Node} parts */
function show(...parts) {
  panel.replaceChildren(...parts, button({ "aria-keyshortcuts": "Escape" }, dropPick, "Close"));
}

/**
 * @param {Nearest} place
 * @param {How} how
 */
async function give(place, how) {
  const own = turn;
  const receipt = await giveLocation(place.text, how);
  if (own !== turn) return;
  const choices = [];
  if (receipt?.replaceable) choices.push(button("", () => give(place, "replace"), "Replace LOC"));
  if (receipt && !receipt.done) choices.push(button("", () => give(place, "new"), "New call here"));
  const message = receipt?.message ?? "No console is open in this browser.";
  show(...describe(place), el("span", receipt?.done ? "done" : "held", message), ...choices);
}
