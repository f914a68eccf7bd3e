/**
 * An event's people and vehicles: their list, their menus and their dialog, for a console or a car.
 * Each command names the whole event number, so it cannot land on another event or on a unit.
 * @import {EventRow} from "../base/types.js"
 * @typedef {Api.PartyState} Party
 * @typedef {(command: string) => unknown} Run
 */
import { button, el } from "../base/dom.js";
import { me } from "../base/page.js";
import { ask, openMenu } from "../base/popup.js";
import { tables } from "../base/tables.js";
import { shortNumber } from "../board/words.js";
import { stamp } from "../link/clock.js";

export const mayCheck = me.role !== "complaint" && me.dept !== "F";

/**
 * Hits come first. An event that an earlier version left in a draft has neither list.
 * @param {EventRow | null | undefined} event
 */
export const partiesOf = (event) =>
  [...(event?.people ?? []), ...(event?.vehicles ?? [])].sort(
    (a, b) => Number(b.check?.hit ?? false) - Number(a.check?.hit ?? false),
  );

/**
 * @param {Party} party
 * @param {(anchor: HTMLElement) => void} act
 * @param {HTMLElement | false} [more]
 */
export function partyButton({ id, text, check }, act, more) {
  const tone = check?.hit ? "danger" : check?.result === "no_hit" ? "" : "warn";
  const node = button(
    { class: "party", "data-party": id, title: text },
    () => act(node),
    el("b", {}, id),
    check && el("b", { class: `mark ${tone}`, title: `Asked at ${stamp(check.at)}` }, check.text),
    more,
    el("span", {}, text),
  );
  return node;
}

/**
 * @param {HTMLElement} anchor
 * @param {EventRow} event
 * @param {Run} run
 */
export function partiesMenu(anchor, event, run) {
  const parties = partiesOf(event);
  openMenu(anchor, `People and vehicles of ${shortNumber(event.number)}`, [
    { label: "Add a person…", command: "NP", act: () => askParty(event, "P", run) },
    { label: "Add a vehicle…", command: "NV", act: () => askParty(event, "V", run) },
    ...parties.map((party) => ({
      label: [party.id, party.check && `[${party.check.text}]`, party.text].filter(Boolean).join(" "),
      act: () => partyMenu(anchor, event, party, run),
    })),
    parties.length > 0 && listItem(event, run),
  ]);
}

/** @type {(event: EventRow, run: Run) => import("../base/popup.js").MenuItem} */
const listItem = ({ number }, run) => ({
  label: "Show them all in full",
  command: "NL",
  act: () => run(`NL.${number}`),
});

/**
 * @param {HTMLElement} anchor
 * @param {EventRow} event
 * @param {Party} party
 * @param {Run} run
 */
export function partyMenu(anchor, event, party, run) {
  const { id, text } = party;
  const check = { label: "Check", command: `NQ..${id}`, act: () => run(`NQ.${event.number}.${id}`) };
  const command = () => `NX.${event.number}.${id}`;
  const remove = () => ask({ title: `Remove ${id}?`, text, verb: "Remove", command, run });
  openMenu(anchor, `${id} ${text}`, [
    mayCheck && party.checkable && check,
    { label: "Change…", command: `NC..${id}`, act: () => askParty(event, id[0], run, party) },
    { label: "Remove…", command: `NX..${id}`, act: remove },
    listItem(event, run),
  ]);
}

/**
 * Only what was changed is sent, so that it undoes nobody else's edit of the same one.
 * @param {EventRow} event
 * @param {string} letter
 * @param {Run} run
 * @param {Party} [party] the one to change
 */
function askParty({ number }, letter, run, party) {
  const { name, roles, labels } = tables.parties[letter];
  const names = ["role", ...Object.keys(labels)];
  const had = names.map((one) => (one === "role" ? party?.role : party?.particulars[one]) ?? "");
  const start = party ? `NC.${number}.${party.id}` : `N${letter}.${number}`;
  /** @type {[string, string][]} */
  const options = roles.map((role) => [role, role[0].toUpperCase() + role.slice(1)]);
  const bare = (/** @type {string} */ text) => text.replaceAll(".", "").toUpperCase();
  ask({
    title: party ? `Change ${party.id}` : `Add a ${name} to ${shortNumber(number)}`,
    verb: party ? "Save" : "Add",
    questions: names.map((one, at) =>
      at ? { label: labels[one], value: had[at], optional: true } : { label: "Role", value: had[0], options },
    ),
    command(answers) {
      const changed = answers.flatMap((text, at) =>
        bare(text) === bare(had[at]) ? [] : [`${names[at].toUpperCase()}=${text}`],
      );
      return [start, ...changed].join(".");
    },
    run: (command) => command !== start && run(command),
  });
  document.querySelector("dialog.ask[open]")?.classList.add("particulars");
}
