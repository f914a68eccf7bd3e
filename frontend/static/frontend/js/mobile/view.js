/**
 * The officer's unit, event and messages, as the server last told them.
 * @import {FieldView} from "../base/types.js"
 */
import { tables } from "../base/tables.js";
import { play } from "../console/sound.js";
import { setZone } from "../link/clock.js";
import { listen } from "../link/socket.js";

/**
 * @type {Pick<FieldView, "unit" | "event" | "changes" | "messages" | "lookouts" | "may_take_calls">
 *   & {known: boolean, demo: boolean, around: Api.Around | null}}
 */
export const view = {
  known: false,
  demo: false,
  unit: null,
  event: null,
  changes: [],
  messages: [],
  lookouts: [],
  may_take_calls: false,
  around: null,
};

export const unread = () =>
  view.messages.filter(({ to, read_at }) => to === view.unit?.id && !read_at);

/** Each thing that deserves a tone the first time that it is seen. */
function news() {
  const { event, unit } = view;
  const others = event?.remarks.filter(({ author }) => !unit?.officers.includes(author)) ?? [];
  return [
    event && `call ${[event.number, event.form.LOC, event.form.WPN, event.lists_version]}`,
    ...view.changes.map(({ id, kind }) => `${kind === "hit" ? "hit" : "call"} ${id}`),
    ...others.map(({ id }) => `remark ${id}`),
    ...unread().map(({ id, hit }) => `${hit ? "hit" : "message"} ${id}`),
  ].filter(Boolean);
}

/**
 * Being sent somewhere matters most. A unit's own car stop does not outrank the plate's answer.
 * @param {unknown[]} fresh
 * @returns {"sent" | "message" | "call"}
 */
function mostPressing(fresh) {
  const has = (/** @type {string} */ kind) => fresh.some((item) => String(item).startsWith(kind));
  if (has("call") && tables.statuses[view.unit?.status ?? ""]?.on_the_way) return "sent";
  return has("message") || (has("hit") && unread().length) ? "message" : "call";
}

/**
 * @param {(kind: ReturnType<typeof mostPressing>, anotherJob: boolean) => void} onNews
 * @param {() => void} onLookout
 */
export function follow(onNews, onLookout) {
  listen(
    () => "field?around=1",
    (frame) => {
      if (frame.type === "around") view.around = frame;
      if (frame.type !== "field") return true;
      const { settings, unit, event, changes, messages } = /** @type {FieldView} */ (frame);
      const { lookouts, may_take_calls } = /** @type {FieldView} */ (frame);
      const posted = view.known && lookouts.some(({ id }) => !view.lookouts.some((one) => one.id === id));
      const anotherJob = Boolean(event) && event?.number !== view.event?.number;
      const before = new Set(news());
      Object.assign(view, { known: true, demo: settings.demo, unit, event, changes, messages });
      Object.assign(view, { lookouts, may_take_calls });
      setZone(settings.time_zone);
      const fresh = news().filter((item) => !before.has(item));
      if (fresh.length) {
        onNews(mostPressing(fresh), anotherJob);
        play(fresh.some((item) => String(item).startsWith("hit")) ? "hit" : "critical");
        if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.(400);
      } else if (posted) play("alert");
      if (posted) onLookout();
      return true;
    },
  );
}
