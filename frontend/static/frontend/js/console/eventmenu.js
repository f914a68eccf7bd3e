/**
 * The mouse's way to the commands that act on the displayed event.
 * @import {Draft} from "../form/draft.js"
 * @import {Pane} from "./pane.js"
 */
import { ask, openMenu } from "../base/popup.js";
import { commandsUnits } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { allAreas, allEvents, mayAmend, mayEdit, typedNumber } from "../board/select.js";
import { PRECEDENCES, placeOf, shortNumber, typeOf } from "../board/words.js";
import { typeFor } from "../form/mask.js";
import { fireItems } from "./fire.js";
import { channelItem, holdItem, nameOf, noteItem, passItem, preEmptItem } from "./moves.js";
import { openParties } from "./parties.js";
import { askReport } from "./report.js";
import { askCode } from "./unitmenu.js";
import { towItems } from "./tows.js";

/** @param {number | undefined} present */
const precedenceQuestion = (present) => ({
  label: "Precedence",
  value: String(present ?? ""),
  options: PRECEDENCES.map(
    (name, index) => /** @type {[string, string]} */ ([String(index), `${index}  ${name}`]),
  ),
});

/**
 * @param {Pane} pane
 * @param {Pick<Pane, "press">} [aimed]
 */
export function askRoute(pane, aimed = pane.aimed()) {
  const event = pane.draft?.event;
  ask({
    title: event ? `Reroute ${shortNumber(event.number)}` : "Route this call",
    verb: "Route",
    questions: [
      precedenceQuestion((event ?? typeFor(pane.draft?.value("TYPE") ?? ""))?.precedence),
      {
        label: "Area",
        value: event?.area ?? pane.mask.verdict.check?.area,
        options: allAreas().map(({ name, kind, staffed }) => [
          name,
          `${name}  ${kind}${staffed ? "" : ", no operator"}`,
        ]),
      },
    ],
    command: ([precedence, area]) => `R.${precedence}.${area}`,
    run: aimed.press,
  });
}

/** @param {Draft | null} draft */
export function askDiscard(draft) {
  if (!draft?.dirty || draft.sending) return;
  ask({
    title: draft.event
      ? `Discard your edits of ${shortNumber(draft.event.number)}?`
      : "Discard this call?",
    text: Object.entries(draft.changes)
      .map(([field, text]) => `${field.padEnd(5)}${text}`)
      .join("\n"),
    verb: "Discard",
    run: () => {
      if (!draft.sending) draft.discard();
      refresh();
    },
  });
}

/**
 * @param {Pane} pane
 * @param {HTMLElement} anchor
 */
export function eventMenu(pane, anchor) {
  const event = pane.draft?.event;
  if (!event) return;
  const name = shortNumber(event.number);
  const aimed = pane.aimed();
  const run = aimed.press;
  const changePrecedence = () =>
    ask({
      title: `Precedence of ${name}`,
      verb: "Save",
      questions: [precedenceQuestion(event.precedence)],
      command: ([precedence]) => `UP.${precedence}`,
      run,
    });
  const closeAsDuplicate = () =>
    ask({
      title: `Close ${name} as a duplicate`,
      verb: "Close it",
      questions: [{ label: "The event that stays", options: otherCalls(event) }],
      command: ([number]) => `DU.${number}`,
      run,
    });
  /** @type {(label: string, command: string) => import("../base/popup.js").MenuItem} */
  const closing = (label, command) => ({
    label: `${label}…`,
    command,
    act: () => ask({ title: `${label}: ${name}`, verb: "Close it", command: () => command, run }),
  });
  const number = typedNumber(event.number);
  const [open, own, sent] = [event.state !== "closed", mayEdit(event), event.units.length > 0];
  const dispatching = open && commandsUnits;
  const clearAll = () => askCode(pane, `Clear every unit and close ${name}`, `CE.${number}`, event);
  openMenu(anchor, `Event ${name}`, [
    noteItem(pane, nameOf(event), open ? "Note" : "Late note"),
    { label: "People and vehicles…", command: "NP, NV", act: () => openParties(pane) },
    !open && commandsUnits && { label: "Reopen", command: `RO.${number}`, act: () => run(`RO.${number}`) },
    ...(own ? fireItems(aimed, event) : []),
    mayAmend(event) && { label: "Change precedence…", command: "UP.n", act: changePrecedence },
    dispatching && preEmptItem(pane, event),
    dispatching && !sent && holdItem(pane, event),
    dispatching && channelItem(pane, nameOf(event), event.channel),
    ...(dispatching ? towItems(run, event.number) : []),
    dispatching && own && sent && passItem(pane, event),
    dispatching && sent && { label: "Clear every unit and close…", command: `CE.${number}.code`, act: clearAll },
    own && (!sent || pane.keepsCalls) && { label: "Reroute…", command: "R.n.area", act: () => askRoute(pane, aimed) },
    ...(own && !sent
      ? [
          { label: "Close as duplicate…", command: "DU.number", act: closeAsDuplicate },
          { label: "File as a telephone report…", command: "RP.code", act: () => askReport(pane) },
          closing("Close as cancelled", "CA"),
          closing("Close as information only", "IN"),
        ]
      : []),
  ]);
}

/**
 * @param {import("../base/types.js").EventRow} displayed
 * @returns {[string, string][]}
 */
const otherCalls = ({ number, twin }) =>
  allEvents()
    .filter((event) => ![number, twin].includes(event.number) && event.kind !== "admin")
    .map((event) => [
      typedNumber(event.number),
      `${shortNumber(event.number)}  ${typeOf(event)}  ${placeOf(event)}`,
    ]);
