/** The dispatcher's console. */
import { find, onPress } from "../base/dom.js";
import { showBoards } from "../console/boards.js";
import { active, chooser, openDesk } from "../console/desk.js";
import { dispatcherSteps, showGuide } from "../console/guide.js";
import { askWatchLogOn, inquiryMenu } from "../console/inquiries.js";
import { askUnitLogOn, unitMenu } from "../console/unitmenu.js";

openDesk({ radio: true, switchLabel: "Other pane", enter: (pane) => pane.line.focus() });

showBoards(chooser, (id, row) => unitMenu(active(), id, row));
onPress(find("#unit-log-on"), () => askUnitLogOn(active()));
onPress(find("#watch-log-on"), () => askWatchLogOn(active()));
onPress(find("#look-up"), () => inquiryMenu(active(), find("#look-up")));
showGuide(dispatcherSteps);
