/**
 * What a console has displayed, told to the same user's other windows in this browser.
 * @typedef {{number: string, label: string, lat: number | null, lon: number | null}} Selection
 */
import { me, newId } from "../base/page.js";
import { refresh } from "../base/screen.js";

/** @type {Selection} */
const NOTHING = { number: "", label: "", lat: null, lon: null };
const channel = new BroadcastChannel(`cadweb-selection-${me.username}`);

/**
 * For a console.
 * @param {() => Partial<Selection>} selected
 * @param {(number: string) => void} display asked for by another window
 * @returns {() => void} tells of any change
 */
export function shareSelection(selected, display) {
  const from = newId();
  let [told, usedAt] = ["", Date.now()];
  const tell = (selection = selected()) => channel.postMessage({ from, usedAt, selection });
  addEventListener("focus", () => {
    usedAt = Date.now();
    tell();
  });
  addEventListener("pagehide", () => channel.postMessage({ from, closed: true }));
  channel.addEventListener("message", ({ data }) => {
    if (data.asking) tell();
    else if (data.to === from) display(data.number);
  });
  return () => {
    const present = JSON.stringify(selected());
    if (present === told) return;
    told = present;
    tell();
  };
}

/** For another window. Of several consoles, it follows the one used last. */
export function followSelection() {
  /** @type {Map<string, {from: string, usedAt: number, selection: Partial<Selection>}>} */
  const consoles = new Map();
  const latest = () => [...consoles.values()].sort((a, b) => a.usedAt - b.usedAt).at(-1);
  channel.addEventListener("message", ({ data }) => {
    if (data.closed) consoles.delete(data.from);
    else if (data.from) consoles.set(data.from, data);
    refresh();
  });
  channel.postMessage({ asking: true });
  return {
    selected: () => ({ ...NOTHING, ...latest()?.selection }),
    /** @param {string} number */
    display: (number) => channel.postMessage({ to: latest()?.from ?? "", number }),
  };
}
