/**
 * The mouse's way to file the displayed call as a telephone report.
 * @import {Pane} from "./pane.js"
 */
import { ask, byName } from "../base/popup.js";
import { reference } from "../link/api.js";

/** @param {Pane} pane */
export function askReport(pane) {
  ask({
    title: "File it as a telephone report",
    text: "No unit will be sent. It gets a case number.",
    verb: "File it",
    questions: [{ label: "MIR code", options: byName(reference.mir.filter((mir) => !mir.heading)) }],
    command: ([mir]) => `RP.${mir}`,
    run: pane.aimed().press,
  });
}
