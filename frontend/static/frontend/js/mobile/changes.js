/** What must not scroll out of the officer's sight: changes to the job, and hits. */
import { button, el, find, redraw } from "../base/dom.js";
import { local } from "../link/clock.js";
import { send } from "./outbox.js";
import { show } from "./tabs.js";
import { unread, view } from "./view.js";

/** A change that comes just before a thumb lands has not been read. */
const READING_MS = 700;

function readHit() {
  show("job");
  find("#inbox").scrollIntoView();
}

export function drawChanges() {
  const { changes, unit } = view;
  const hits = unread().filter(({ hit }) => hit);
  redraw(find("#changes"), [changes, hits], () => {
    const shownAt = performance.now();
    const seen = () => {
      if (performance.now() - shownAt > READING_MS) send(`SN.${unit?.id}.${changes.at(-1)?.id}`);
    };
    const lines = changes.map(({ at, text }) => el("b", {}, `${local(at).minutes} ${text}`));
    return [
      ...hits.map(({ hit }) =>
        button(
          "hit",
          readHit,
          el("b", {}, hit),
          el("small", {}, "Tap here for its text, and then press Read."),
        ),
      ),
      lines.length > 0 &&
        button("", seen, ...lines.reverse(), el("small", {}, "Tap here when you have read this.")),
    ];
  });
}
