/**
 * The cards on the screen and on paper, and the writer's word on each before it is sent.
 * @import {Pane} from "./pane.js"
 * @import {Card} from "../base/storage.js"
 */
import { button, el, find, redraw } from "../base/dom.js";
import { me } from "../base/page.js";
import { present } from "../base/popup.js";
import { refresh } from "../base/screen.js";
import { heldAreas } from "../board/select.js";
import { typeFor } from "../form/mask.js";
import { local } from "../link/clock.js";
import { isCutOff } from "../link/socket.js";
import { cardName, mark, myCards, othersCards, sendCard } from "../offline/cards.js";
import { fieldList, fullTime, printOut } from "../offline/paper.js";

let sending = false;

/** @param {number} count */
const calls = (count) => (count === 1 ? "1 CALL HAS" : `${count} CALLS HAVE`);

/** @param {Card} card */
function paperCard(card) {
  const { LOC, TYPE = "", RE, ...rest } = card.typed;
  const type = typeFor(TYPE);
  const hazard = (type?.hazard || TYPE.trim().endsWith("*")) && "HAZARD";
  const given = card.body.command.split(/[.\s]+/).slice(1);
  const precedence = given.find((part) => /^\d$/.test(part)) ?? type?.precedence.toString();
  const blanks = ["Unit", "Dispatched", "Arrived", "Cleared", "MIR", "Case no."];
  return el(
    "article",
    "call-card",
    el("h1", {}, `CARD ${cardName(card)}: NOT SENT TO THE DISPATCHER`),
    el("p", {}, `Taken ${fullTime(card.takenAt)} by ${me.username} ${me.serial}.`),
    card.tried && el("p", {}, "It may have arrived just as the link went down. Check before sending a unit."),
    el("h2", {}, LOC?.toUpperCase() ?? "NO LOCATION"),
    fieldList([
      ["TYPE", [TYPE.toUpperCase(), type?.name, hazard].filter(Boolean).join(" · ")],
      ["PREC", precedence],
      ["ROUTE", given.length ? card.body.command.toUpperCase() : ""],
      ...Object.entries(rest),
      ["RE", RE],
      ["FLAGS", "ADDRESS AND HAZARD LISTS NOT CHECKED"],
    ]),
    el("footer", {}, ...blanks.map((label) => el("span", {}, label))),
  );
}

/** @param {Card[]} cards */
export function printCards(cards = myCards().filter(({ printed }) => !printed)) {
  if (!cards.length) return;
  for (const { id } of cards) mark(id, { printed: true });
  printOut(...cards.map(paperCard));
}

/** @param {() => Pane} active */
export function drawCards(active) {
  const [root, cards, others] = [find("#cards"), myCards(), othersCards()];
  const unprinted = cards.filter(({ printed }) => !printed).length;
  const users = [...new Set(others.map(({ user }) => user))].join(", ");
  const away = isCutOff();
  root.hidden = !cards.length && !others.length;
  redraw(root, [cards.length, unprinted, others.length, away, sending], () => [
    ...(cards.length
      ? [
          el("b", {}, `${calls(cards.length)} NOT REACHED THE DISPATCHER`),
          sending ? "Sending…" : away ? "Pass on each call by hand or by voice." : "Confirm and send them now.",
          unprinted > 0 && button("", () => printCards(), `Print ${unprinted} not yet printed`),
          button("", () => reviewCards(active()), "Cards", el("kbd", {}, "Alt+C")),
        ]
      : []),
    users && el("span", {}, `${calls(others.length)} NOT BEEN SENT BY ${users}, who must sign in here.`),
  ]);
}

/** @param {Card} card */
function cardRow(card) {
  const { LOC = "", TYPE = "", RE = "" } = card.typed;
  const handled = el("input", { type: "checkbox" });
  handled.checked = card.handled;
  handled.addEventListener("change", () => mark(card.id, { handled: handled.checked }));
  const head = [cardName(card), local(card.takenAt).seconds, TYPE, LOC].join("  ").toUpperCase();
  return el(
    "li",
    {},
    el("div", {}, el("b", {}, head), el("p", "muted", RE)),
    el("label", {}, handled, "Handled by hand"),
    button("", () => printCards([card]), card.printed ? "Print again" : "Print"),
  );
}

/** @param {Pane} pane */
export function reviewCards(pane) {
  const cards = myCards();
  if (!cards.length || sending) return;
  const problem = el("output", "problem");
  const form = el(
    "form",
    {},
    el("h2", {}, "Calls taken while cut off"),
    el("p", {}, "Check each card that was already handled by hand. The others go to the dispatcher."),
    el("ul", {}, ...cards.map(cardRow)),
    el(
      "footer",
      {},
      problem,
      button("", () => close(), "Not now"),
      el("button", "primary", "Send all", el("kbd", {}, "Enter")),
    ),
  );
  const close = present(el("dialog", { class: "ask cards", "aria-label": "Cards" }, form));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (isCutOff()) problem.value = "Still no link. Your check marks are kept.";
    else if (!heldAreas().length) problem.value = "Log on to an area first.";
    else {
      close();
      sendAll(pane, cards);
    }
  });
}

/**
 * @param {Pane} pane
 * @param {Card[]} confirmed a card made in another tab meanwhile has not been asked about
 */
async function sendAll(pane, confirmed) {
  sending = true;
  const cards = myCards().filter((card) => confirmed.some(({ id }) => id === card.id));
  const troubles = [];
  const done = [];
  for (const card of cards.sort((a, b) => Number(a.handled) - Number(b.handled))) {
    const name = `CARD ${cardName(card)}`;
    const sent = await sendCard(card);
    if (!sent) {
      troubles.push(`${name} NOT CONFIRMED: SEND AGAIN (ALT+C)`);
      break;
    }
    const { answer, draft } = sent;
    const said = `${name}: ${answer.message}`;
    if (!answer.ok) {
      const free = !pane.display.draft?.dirty;
      if (free) pane.open(draft);
      troubles.push(`${said} · ${free ? "BACK IN THE FORM" : "HELD (ALT+H)"}`);
    } else if (card.handled && answer.event?.state !== "closed") {
      troubles.push(`${said} · IT IS OPEN: TELL THE DISPATCHER THAT IT WAS HANDLED`);
    } else if (draft.dirty) troubles.push(`${said} · WHAT YOU ADDED IS HELD (ALT+H)`);
    else done.push(said);
  }
  sending = false;
  const lines = [...troubles, ...done];
  pane.line.say("", lines.join(" · "), troubles.length ? "refused" : "ok");
  if (lines.length > 1 && !pane.display.draft?.dirty) pane.list(lines);
  refresh();
}
