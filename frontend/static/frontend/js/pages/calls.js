/**
 * The complaint writer's console: three forms, of which one is in front.
 * @import {Pane} from "../console/pane.js"
 */
import { button, el, find, onPress, setText } from "../base/dom.js";
import { me } from "../base/page.js";
import { onRefresh } from "../base/screen.js";
import { allEvents, naturally, ownAreas } from "../board/select.js";
import { shortNumber } from "../board/words.js";
import { activate, active, chooser, openDesk } from "../console/desk.js";
import { showGuide, writerSteps } from "../console/guide.js";
import { inquiryMenu } from "../console/inquiries.js";
import { panes } from "../console/pane.js";
import { eventSummary } from "../console/summaries.js";
import { draftName } from "../console/tray.js";
import { Draft } from "../form/draft.js";
import { board } from "../link/store.js";

const RECENT = 30;

/** @param {Pane} pane */
function enter(pane) {
  activate(pane);
  if (pane.draft && !pane.draft.event) pane.mask.inputs.LOC.focus();
  else pane.line.focus();
}

/** @param {Pane} pane */
function tabName({ display: { draft }, sender }) {
  if (sender.retrying) return "NOT CONFIRMED";
  if (draft?.dirty) return draftName(draft);
  return draft?.event ? `EVENT ${shortNumber(draft.event.number)}` : "Blank";
}

openDesk({ radio: false, switchLabel: "Other form", enter });
onPress(find("#look-up"), () => inquiryMenu(active(), find("#look-up")));

for (const [index, pane] of panes.entries()) {
  pane.open(new Draft());
  const name = el("span");
  const attributes = { role: "tab", "aria-controls": pane.slot, tabindex: "-1" };
  const tab = button(attributes, () => enter(pane), el("b", {}, `CALL ${index + 1}`), name);
  find("#tabs").append(tab);
  onRefresh(() => {
    tab.setAttribute("aria-selected", String(pane === active()));
    tab.toggleAttribute("data-dirty", Boolean(pane.display.draft?.dirty));
    setText(name, tabName(pane));
  });
}

const showMine = eventSummary(find("#recent"), chooser);
const showOpen = eventSummary(find("#events"), chooser);

onRefresh(() => {
  const open = allEvents().filter((event) => event.kind !== "admin");
  const closed = [...board.closed.values()].filter(({ number }) => !board.events.has(number));
  const own = ownAreas();
  const sentHere = open.filter((event) => own.has(event.area));
  const taken = [...open, ...closed]
    .filter((event) => event.taken_by === me.serial && !sentHere.includes(event))
    .sort((a, b) => naturally(b.number, a.number));
  showMine([...sentHere, ...taken.slice(0, RECENT)]);
  showOpen(open.sort((a, b) => naturally(b.number, a.number)));
});
showGuide(writerSteps);
