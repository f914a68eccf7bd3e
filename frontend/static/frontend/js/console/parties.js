/**
 * The line of people and vehicles under a pane, and the keys that work it.
 * @import {EventRow} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { countCutOff } from "../base/cutoff.js";
import { el, redraw } from "../base/dom.js";
import { mayCheck, partiesMenu, partiesOf, partyButton, partyMenu } from "../form/parties.js";

/** A writer goes on typing in the field that the menu was opened from. @param {Pane} pane */
const runIn = (pane) => (/** @type {string} */ command) => {
  const field = Object.values(pane.mask.inputs).find((input) => input === document.activeElement);
  pane.press(command);
  if (pane.keepsCalls && !command.startsWith("NL.")) field?.focus();
};

/**
 * The one that the key checks. A caller, victim, witness or patient is checked only from the menu.
 * @param {EventRow | null | undefined} event
 */
const nextToCheck = (event) =>
  partiesOf(event).find(
    ({ role, checkable, check }) =>
      mayCheck &&
      checkable &&
      ["suspect", "stolen", "other"].includes(role) &&
      (!check || check.result === "outdated"),
  );

/**
 * @param {Pane} pane
 * @returns {() => void} draws it
 */
export function partiesLine(pane) {
  const root = countCutOff(el("div", { class: "parties", "aria-label": "People and vehicles" }));
  root.tabIndex = -1;
  pane.root.append(root);
  return () => {
    const event = pane.draft?.event;
    const [parties, next] = [partiesOf(event), nextToCheck(event)];
    redraw(root, [event?.number, parties], () =>
      parties.map((party) => {
        const open = (/** @type {HTMLElement} */ anchor) =>
          event && partyMenu(anchor, event, party, runIn(pane));
        const node = partyButton(party, open, party === next && el("kbd", {}, "Alt F checks"));
        node.tabIndex = -1;
        return node;
      }),
    );
  };
}

/** @param {Pane} pane */
export function openParties(pane) {
  const event = pane.draft?.event;
  if (event) partiesMenu(pane.line.input, event, runIn(pane));
  else pane.line.say("", "*ROUTE OR DISPLAY A CALL FIRST. UNTIL THEN, USE SUSP AND VEH", "refused");
}

/** @param {Pane} pane */
export function checkNextParty(pane) {
  const event = pane.draft?.event;
  const next = nextToCheck(event);
  if (event && next) pane.press(`NQ.${event.number}.${next.id}`);
  else pane.line.say("", "*NO UNCHECKED SUSPECT HAS A FULL NAME OR PLATE. ALT+P LISTS EVERYONE", "refused");
}
