/**
 * What a fire or a combined call adds to an event's heading and menu.
 * @import {EventRow} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { button, el } from "../base/dom.js";
import { commandsUnits } from "../base/page.js";
import { ask } from "../base/popup.js";
import { typedNumber } from "../board/select.js";
import { shortNumber } from "../board/words.js";
import { board } from "../link/store.js";

const ALARMS = ["1ST", "2ND", "3RD", "4TH"];

/** @param {EventRow} event */
const isFire = ({ kind, dept, twin, location, area, form }) =>
  kind !== "admin" &&
  (dept === "F" ||
    (!twin && (Boolean(form.CITY && location?.site) || board.areas.get(area)?.dept === "F")));

/**
 * @param {Pane} pane
 * @param {EventRow} event
 */
export function fireMarks(pane, event) {
  const { twin, dept, alarm_level: level } = event;
  const style = level > 1 ? "mark danger fire" : "mark fire";
  const title = "Display the other side of this combined call";
  return [
    isFire(event) && el("span", style, `${ALARMS[level - 1]} ALARM`),
    twin &&
      button(
        { class: "mark fire twin", title },
        () => pane.press(`EN.${typedNumber(twin)}`),
        `${dept === "F" ? "POLICE" : "FIRE"} ${shortNumber(twin)}`,
      ),
  ];
}

/**
 * @param {Pick<Pane, "press">} pane
 * @param {EventRow} event
 * @returns {import("../base/popup.js").MenuItem[]}
 */
export function fireItems(pane, event) {
  const next = ALARMS[event.alarm_level];
  if (!(commandsUnits && isFire(event) && next)) return [];
  const act = () =>
    ask({
      title: `${next.toLowerCase()} alarm on ${shortNumber(event.number)}`,
      verb: "Raise it",
      command: () => `AL..${event.alarm_level + 1}`,
      run: (command) => pane.press(command),
    });
  return [{ label: `Raise to ${next.toLowerCase()} alarm…`, command: "AL", act }];
}
