/**
 * What the two consoles share: panes, keys, header, tray and the link.
 * @import {Order} from "../command/sender.js"
 * @import {FunctionKey} from "./keys.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { find } from "../base/dom.js";
import { commandsUnits } from "../base/page.js";
import { onRefresh, refresh } from "../base/screen.js";
import { drawEmergencies, drawHits } from "../board/emergency.js";
import { displayCommand, ownAreas, unreadMessages } from "../board/select.js";
import { announce, drawStatus } from "../board/status.js";
import { unsettled } from "../command/sender.js";
import { takeOver } from "../command/shelf.js";
import { Draft } from "../form/draft.js";
import { toggleRemarksOnly } from "../form/story.js";
import { reportDelivery } from "../link/delivery.js";
import { shareSelection } from "../link/selection.js";
import { connect } from "../link/socket.js";
import { takeLocations } from "../map/handover.js";
import { keepBoard } from "../offline/sheet.js";
import { callAttention } from "./attention.js";
import { countBeyond, showInFull } from "./beyond.js";
import { drawCards, reviewCards } from "./cardbox.js";
import { dueList } from "./due.js";
import { fillFromMap } from "./frommap.js";
import { operatorHeader } from "./header.js";
import { inquiryMenu } from "./inquiries.js";
import { bindKeys } from "./keys.js";
import { askMessage } from "./messages.js";
import { keepMiniMaps } from "./minimap.js";
import { lookoutCount } from "./notices.js";
import { Pane, panes } from "./pane.js";
import { paneView } from "./paneview.js";
import { checkNextParty, openParties, partiesLine } from "./parties.js";
import { showPrior } from "./prior.js";
import { questionsPanel } from "./questions.js";
import { acceptRecommendation, explainRecommendation } from "./recommend.js";
import { newCall, sameCall } from "./samecall.js";
import { play } from "./sound.js";
import { drawTray, drop, resume, sendAgain } from "./tray.js";

/** A call left unsent for longer may have been passed on by voice since. */
const LEFT_MS = 60_000;

let activeIndex = 0;

/** The pane that keys and clicks on the summaries act in. */
export const active = () => panes[activeIndex];

/** @type {import("./summaries.js").Chooser} */
export const chooser = {
  shown: () => active().draft?.event?.number,
  display: (number) => active().press(displayCommand(number)),
};

/** The panes that F9 left with nothing to work on. @type {Set<Pane>} */
const resting = new Set();

/** @param {Pane} pane */
export function activate(pane) {
  resting.delete(pane);
  activeIndex = panes.indexOf(pane);
  for (const one of panes) one.root.toggleAttribute("data-active", one === pane);
  refresh();
}

/**
 * @param {object} options
 * @param {boolean} options.radio whether it is for radio positions or for telephones
 * @param {string} options.switchLabel
 * @param {(pane: Pane) => void} options.enter puts the caret in a pane just switched to
 */
export function openDesk({ radio, switchLabel, enter }) {
  for (const root of document.querySelectorAll("section.pane")) {
    const pane = new Pane(/** @type {HTMLElement} */ (root), !radio);
    for (const sign of ["focusin", "pointerdown"])
      root.addEventListener(sign, () => activate(pane));
    root.addEventListener("click", () => {
      const stray =
        !root.contains(document.activeElement) && !document.querySelector("dialog[open]");
      if (stray && active() === pane && getSelection()?.isCollapsed) pane.line.input.focus();
    });
    onRefresh(paneView(pane));
    onRefresh(partiesLine(pane));
    countBeyond(pane);
  }
  for (const box of ["#tray", "#areas", "#log-on .free"]) countCutOff(find(box));
  activate(panes[0]);

  const switchPane = () => {
    if (isSpent(active())) resting.add(active());
    activate(panes[(activeIndex + 1) % panes.length]);
    enter(active());
  };
  /** @type {(letter: string, label: string, act: (pane: Pane) => void) => FunctionKey} */
  const alt = (letter, label, act) => ({ key: "", letter, label, act: () => act(active()) });
  bindKeys(active, [
    { key: "F1", letter: "K", label: "Commands", act: () => active().press("?") },
    { key: "F2", letter: "Q", label: "Queue", act: () => active().press("", "QUEUE") },
    { key: "F3", letter: "V", label: "Ev-sum", act: () => summarize("EV-SUM") },
    { key: "F4", letter: "T", label: "Un-sum", act: () => summarize("UN-SUM") },
    { key: "F8", letter: "B", label: "Blank form", act: () => active().blank() },
    { key: "F9", letter: "W", label: switchLabel, act: switchPane },
    alt("M", "send a message", askMessage),
    alt("L", "look something up", (pane) => inquiryMenu(pane, pane.line.input)),
    ...(commandsUnits
      ? [
          alt("R", "send the recommended units", acceptRecommendation),
          alt("Y", "say why they are recommended", explainRecommendation),
        ]
      : []),
    ...(radio
      ? [alt("Z", "put away what the pane displays", (pane) => pane.putAway())]
      : [
          alt("J", "say that a changed LOC is the same call's", sameCall),
          alt("G", "make a new call of it instead", newCall),
        ]),
    alt("A", "show only the remarks in the timeline, or all of it", toggleRemarksOnly),
    alt("P", "add, change or check people and vehicles", openParties),
    ...(commandsUnits ? [alt("F", "check the next suspect or suspect vehicle", checkNextParty)] : []),
    alt("9", "list earlier events here; again, those from this telephone; again, go back", showPrior),
    alt("O", "show in full what the pane has cut off", showInFull),
    alt("H", "bring back a held draft", resume),
    alt("S", "send the tray's first command again", sendAgain),
    alt("X", "drop that command", () => drop()),
    alt("C", "list the calls taken while cut off", reviewCards),
  ]);

  takeLocations((text, how) => fillFromMap(active(), text, how));
  if (radio) onRefresh(foldPanes);
  onRefresh(shareSelection(selection, chooser.display));
  onRefresh(operatorHeader(active, radio));
  onRefresh(lookoutCount(active));
  onRefresh(() => drawTray(active));
  onRefresh(() => drawCards(active));
  onRefresh(dueList(active));
  onRefresh(questionsPanel(active));
  if (commandsUnits) onRefresh(() => drawEmergencies((command) => active().press(command)));
  onRefresh(() => drawHits((command) => active().press(command)));
  onRefresh(() => reportDelivery(unreadMessages()));
  onRefresh(drawStatus);
  onRefresh(callAttention);
  connect({
    staffing: true,
    onNotice(notice) {
      const own = ownAreas();
      if (notice.areas.length && !notice.areas.some((area) => own.has(area))) return;
      announce(notice);
      if (notice.tone === "alert") play("alert");
    },
  });
  keepBoard();
  keepMiniMaps();
  recover();
}

/** Whether it has only a blank form or a closed event. @param {Pane} pane */
function isSpent({ display: { draft, listing }, sender }) {
  const open = draft?.dirty || (draft?.event && draft.event.state !== "closed");
  return !listing && !open && !sender.queue.length;
}

/** An idle pane folds to its command line. If both are idle, the first keeps the room. */
function foldPanes() {
  const idle = panes.filter(
    (pane) => !(pane.display.draft || pane.display.listing) || (resting.has(pane) && isSpent(pane)),
  );
  // A slow answer in the other pane must not resize the form that is being typed in.
  const typing = active().draft?.dirty && active().mask.root.contains(document.activeElement);
  if (typing) return;
  const roomy = idle.length === panes.length && panes[0];
  for (const pane of panes) pane.root.toggleAttribute("data-folded", idle.includes(pane) && pane !== roomy);
}

function selection() {
  const { draft, mask } = active();
  const { label, lat, lon } = (draft && mask.verdict.place) ?? {};
  return { number: draft?.event?.number ?? "", label: label ?? "", lat: lat ?? null, lon: lon ?? null };
}

/**
 * The summary keys send an `S.N` or `P` that is on the line, and leave any other line alone.
 * @param {string} key
 */
function summarize(key) {
  const { input } = active().line;
  const line = /^\s*[SP]([. ].*)?$/i.test(input.value) ? input.value.trim() : "";
  if (line) active().line.clear();
  active().press(line, key);
}

/** Put back what a reloaded, closed or crashed page left. */
async function recover() {
  const { draft: stored, order: orders } = await takeOver();
  for (const draft of stored.map(Draft.from).sort((a, b) => b.typedAt - a.typedAt)) {
    const pane = panes.find(({ slot }) => slot === draft.slot);
    const { draft: shown, listing } = pane?.display ?? {};
    if (!pane || listing || shown?.dirty || shown?.event || pane.sender.queue.length) continue;
    pane.open(draft);
    pane.line.say("", "RESTORED WHAT YOU HAD TYPED", "ok");
  }
  for (const order of /** @type {Order[]} */ (orders).sort((a, b) => a.at - b.at)) {
    const pane = panes.find(({ slot }) => slot === order.slot) ?? panes[0];
    if (order.body) pane.resend(order, Date.now() - order.at > LEFT_MS);
    else unsettled.add(order);
  }
  document.body.dataset.ready = "";
  refresh();
}
