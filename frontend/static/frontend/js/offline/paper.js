/**
 * What a console prints, and the sheet on the screen.
 * @import {Child} from "../base/dom.js"
 */
import { button, el, find } from "../base/dom.js";
import { me } from "../base/page.js";
import { present } from "../base/popup.js";
import { local, now } from "../link/clock.js";
import { link } from "../link/socket.js";
import { copy } from "./copy.js";
import { RELOAD_NOTE } from "./pagecopy.js";

const tray = el("div", { id: "printing", class: "paper" });

/** @param {string | number} when */
export function fullTime(when) {
  const { date, year, seconds, zone } = local(when);
  return `${date} ${year} ${seconds} ${zone}`;
}

/** @param {Node[]} pages */
export function printOut(...pages) {
  tray.replaceChildren(...pages);
  print();
}

/**
 * Each field that has text, under its name.
 * @param {[label: string, text: string | null | undefined][]} fields
 */
export const fieldList = (fields) =>
  el(
    "dl",
    {},
    ...fields.flatMap(([label, text]) => (text ? [el("dt", {}, label), el("dd", {}, text)] : [])),
  );

/**
 * Give the page its print button and keys.
 * @param {string} title
 * @param {() => Child[] | null} content null if nothing is known
 */
export function offerSheet(title, content) {
  function sheet() {
    const parts = content();
    const state = link.state === "live" ? "" : " with no link to the server";
    return el(
      "article",
      {},
      el("h1", {}, parts ? `${title} AS OF ${fullTime(link.currentAt)}` : title),
      el("p", {}, `Printed ${fullTime(now())} by ${me.username} ${me.serial}${state}.`),
      ...(parts ?? [el("h2", {}, "THIS CONSOLE HOLDS NO COPY")]),
    );
  }

  function show() {
    document.querySelector("dialog.sheet")?.remove();
    const warning = copy.failing ? "THIS BROWSER IS NOT KEEPING A COPY." : RELOAD_NOTE;
    const bar = el(
      "header",
      {},
      el("span", {}, warning),
      button("push", show, "Print again"),
      button({ class: "primary", autofocus: "" }, () => close(), "Back", el("kbd", {}, "Esc")),
    );
    const page = el("div", { class: "paper", tabindex: "0" }, sheet());
    const close = present(el("dialog", { class: "sheet", "aria-label": title }, bar, page));
    printOut(sheet());
  }

  document.body.append(tray);
  const about = { title: "Show and print this console's copy (Ctrl+P)" };
  const keys = document.getElementById("keys");
  if (keys) keys.append(button(about, show, el("kbd", {}, "Ctrl+P"), "Print"));
  else find("#theme").before(button({ class: "quiet", ...about }, show, "Print"));
  addEventListener("keydown", (event) => {
    const control = event.ctrlKey || event.metaKey;
    if (event.key.toLowerCase() !== "p" || !control || event.altKey || event.shiftKey) return;
    event.preventDefault();
    if (!event.repeat) show();
  });
  // The browser's own menu prints the sheet too.
  addEventListener("beforeprint", () => tray.hasChildNodes() || tray.append(sheet()));
  addEventListener("afterprint", () => tray.replaceChildren());
}
