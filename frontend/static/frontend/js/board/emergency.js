/** The bar that an unacknowledged emergency lays over the top of a screen. */
import { button, el, find, redraw } from "../base/dom.js";
import { timer } from "../link/clock.js";
import { emergencies } from "./select.js";
import { shortNumber, statusWords } from "./words.js";

/** @param {((command: string) => void) | null} send null where it cannot be acknowledged */
export function drawEmergencies(send) {
  const units = emergencies();
  const root = find("#emergency");
  root.hidden = !units.length;
  document.body.toggleAttribute("data-emergency", units.length > 0);
  // Side by side, the bar has room for no more than who and where.
  const alone = units.length === 1;
  redraw(root, [units, Boolean(send)], () =>
    units.map(({ id, event, type, place, status, emergency_at }) =>
      el(
        "span",
        {},
        el("b", {}, `EMERGENCY ${id}`),
        alone && event && `${shortNumber(event)} ${type}`,
        el("span", { class: "place", title: place }, event ? place : "ON NO EVENT"),
        alone && statusWords(status).name.toUpperCase(),
        timer(emergency_at ?? ""),
        send && button("", () => send(`AK.${id}`), "Acknowledge", alone && el("kbd", {}, `AK.${id}`)),
      ),
    ),
  );
}
