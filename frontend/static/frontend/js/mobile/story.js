/** The call's remarks or its whole timeline, newest first. */
import { el, find, onPress, redraw, setText } from "../base/dom.js";
import { refresh } from "../base/screen.js";
import { local } from "../link/clock.js";
import { timelineOf, timelineState } from "../link/timeline.js";
import { view } from "./view.js";

/** The event whose whole timeline is showing. Each new call starts with its remarks alone. */
let wholeOf = "";

export function drawStory() {
  const { event } = view;
  const whole = event?.number === wholeOf;
  find("#story").hidden = !event;
  find("#only-remarks").ariaPressed = String(!whole);
  find("#whole-timeline").ariaPressed = String(whole);
  const remarks = (event?.remarks ?? []).map(({ at, position, author, text }) => ({
    at,
    who: position || author,
    kind: "remark",
    text,
  }));
  const timeline = event && whole ? timelineOf(event) : [];
  // The remarks come with the call, so they show even while the timeline cannot be had.
  const state = event && whole ? timelineState(event) : "";
  const entries = (state === "current" ? timeline : remarks).toReversed();
  setText(find("#story small"), state === "failed" ? "No answer: only the remarks are shown." : "");
  redraw(find(".remarks"), [entries, whole], () =>
    entries.map(({ at, who, kind, text }) => {
      const when = local(at)[whole ? "seconds" : "minutes"];
      return el("li", { "data-kind": kind }, el("small", {}, `${when} ${who} `), text);
    }),
  );
}

for (const id of ["only-remarks", "whole-timeline"]) {
  onPress(find(`#${id}`), () => {
    wholeOf = id === "whole-timeline" ? (view.event?.number ?? "") : "";
    refresh();
  });
}
