/** @import {Pane} from "./pane.js" */
import { ask } from "../base/popup.js";

/**
 * @param {Pick<Pane, "press">} pane
 * @param {string} [to]
 */
export function askMessage(pane, to = "") {
  ask({
    title: "Send a message",
    verb: "Send",
    questions: [{ label: "To a unit, an area, UNITS, ROOM or ALL", value: to }, { label: "Text" }],
    command: (fields) => ["MS", ...fields].join("."),
    run: (command) => pane.press(command),
  });
}
