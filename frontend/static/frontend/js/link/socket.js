/**
 * Keeps the board current, or knows that it is not.
 * @import {Notice} from "../base/types.js"
 */
import { fromCopy, me } from "../base/page.js";
import { refresh } from "../base/screen.js";
import { loadReference, silence } from "./api.js";
import { now, setClock, setZone } from "./clock.js";
import { board } from "./store.js";

const SILENCE_MS = 5000;
const RETRY_MS = 700;
/** How long a call waits for the server before it becomes a card. */
export const BLIP_MS = 5000;

export const link = {
  /** @type {"connecting" | "live" | "lost" | "signed-out"} */
  state: fromCopy ? "lost" : "connecting",
  /** The server answers, and says that it can record nothing. */
  stalled: false,
  /** When the board was last known to be current. */
  currentAt: Date.parse(document.body.dataset.now ?? ""),
};

/** The state of the link as a screen shows it. */
export const linkShown = () => (link.state === "live" && link.stalled ? "stalled" : link.state);

/** A lost socket is not enough: without Redis, commands still go through. */
export const isCutOff = () =>
  link.state !== "live" && silence.since !== null && performance.now() - silence.since > BLIP_MS;

/**
 * Keep a socket open. Five silent seconds count as a dead link.
 * @param {() => string} path
 * @param {(frame: any, socket: WebSocket) => boolean} take false asks for a new connection
 */
export function listen(path, take) {
  const scheme = location.protocol === "https:" ? "wss" : "ws";
  const socket = new WebSocket(`${scheme}://${location.host}/ws/v1/${path()}`);
  let watchdog = setTimeout(drop, SILENCE_MS);
  checkSession();

  function drop() {
    clearTimeout(watchdog);
    socket.onmessage = null;
    socket.onclose = null;
    socket.close();
    if (link.state !== "signed-out") link.state = "lost";
    refresh();
    // Spread out, so that a room of consoles does not return in one instant.
    const wait = link.state === "signed-out" ? SILENCE_MS : RETRY_MS;
    const timer = setTimeout(again, wait * (0.5 + Math.random()));
    addEventListener("cadweb:renewed", again);

    function again() {
      clearTimeout(timer);
      removeEventListener("cadweb:renewed", again);
      listen(path, take);
    }
  }

  socket.onclose = drop;
  socket.onmessage = (message) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(drop, SILENCE_MS);
    for (const line of message.data.split("\n")) {
      const frame = JSON.parse(line);
      if (!take(frame, socket)) return drop();
      if (frame.type === "beat") link.stalled = frame.stalled === true;
      if (frame.now) caughtUp(frame.now);
    }
    refresh();
  };
}

/**
 * Follow the whole board.
 * @param {object} options
 * @param {boolean} options.staffing whether this page keeps its user's areas staffed
 * @param {(notice: Notice) => void} options.onNotice
 */
export function connect({ staffing, onNotice }) {
  // After a promotion or a restore, the same number may stand for another entry.
  let hash = "";
  const place = () =>
    board.seq === null || board.fromCopy ? "" : `&after=${board.seq}&hash=${hash}`;
  const path = () => `live?batch=1${place()}`;
  listen(path, (frame, socket) => {
    const seq = board.seq ?? 0;
    if (frame.type === "change" && frame.seq > seq) {
      if (frame.after > seq) return false;
      board.apply(frame.rows);
      hash = frame.hash;
      board.seq = frame.seq;
      for (const notice of frame.notices ?? []) onNotice(notice);
    } else if (frame.type === "snapshot") {
      board.replace(frame.rows);
      board.snapshots += 1;
      hash = frame.hash;
      board.seq = frame.seq;
    } else if (frame.type === "beat") {
      // A frame that could not be applied takes the rest of its batch with it.
      if (frame.seq > seq) return false;
      if (staffing) socket.send(JSON.stringify({ type: "here" }));
    }
    if (board.settings) setZone(board.settings.time_zone);
    return true;
  });
}

/** @param {string} serverTime */
function caughtUp(serverTime) {
  setClock(serverTime);
  link.state = "live";
  link.currentAt = now();
}

/** A refused socket does not say why; the API does. */
async function checkSession() {
  const user = await loadReference();
  if (user === "signed-out") {
    link.state = "signed-out";
    dispatchEvent(new Event("cadweb:refused"));
  } else if (user && (user.username !== me.username || user.role !== me.role)) location.reload();
  refresh();
}
