/**
 * The operator's part of the header: areas held, the queue light and the sound.
 * @import {Area} from "../base/types.js"
 * @import {Pane} from "./pane.js"
 */
import { button, el, find, onPress, redraw, setText } from "../base/dom.js";
import { commandsUnits, me } from "../base/page.js";
import { ask, openMenu } from "../base/popup.js";
import { allAreas, heldAreas, ownAreas, ownEvents, unreadMessages } from "../board/select.js";
import { notices } from "../board/status.js";
import { fewAreas } from "../board/words.js";
import { local } from "../link/clock.js";
import { board } from "../link/store.js";
import { soundButton } from "./sound.js";

/** @param {boolean} radio whether this console is for radio positions or for telephones */
const areasFor = (radio) =>
  allAreas()
    .filter((area) => (area.kind !== "phone") === radio)
    .sort((a, b) => Number(a.kind === "chief") - Number(b.kind === "chief"));

/** @param {Area} area someone else's whose console is silent is free too */
const isFree = ({ operator, staffed }) =>
  !operator || operator.automated || (!staffed && operator.username !== me.username);

/** @param {boolean} radio */
export const freeAreas = (radio) => areasFor(radio).filter(isFree);

/**
 * What a supervisor may do to an area that someone else is working.
 * @param {Pane} pane
 * @param {Area} area
 */
function overrules(pane, area) {
  const { name, operator } = area;
  if (me.role !== "supervisor" || !operator || operator.username === me.username) return [];
  /** @type {(label: string, verb: string, command: string) => import("../base/popup.js").MenuItem} */
  const item = (label, verb, command) => ({
    label: `${label}…`,
    command,
    act: () => ask({ title: `${label}?`, verb, command: () => command, run: () => pane.press(command) }),
  });
  return [
    !isFree(area) &&
      item(`Take ${name} from ${operator.username}`, "Take it", `LT.${me.serial}.${name}`),
    !operator.automated && heldAreas().length > 0 && item(`Log ${operator.username} off ${name}`, "Log off", `LO.${name}`),
  ];
}

/**
 * @param {() => Pane} active
 * @param {boolean} radio
 * @returns {() => void} draws it
 */
export function operatorHeader(active, radio) {
  const title = document.title;
  const [position, queue] = [find("#position"), find("#queue")];
  /** @type {(label: string, command: string) => import("../base/popup.js").MenuItem} */
  const item = (label, command) => ({ label, command, act: () => active().press(command) });
  onPress(position, () =>
    openMenu(position, "Areas", [
      ...heldAreas().map(({ name }) => item(`Log off ${name}`, `LO.${name}`)),
      ...freeAreas(radio).map(({ name }) => item(`Log on to ${name}`, `LT.${me.serial}.${name}`)),
      ...areasFor(radio).flatMap((area) => overrules(active(), area)),
    ]),
  );
  onPress(queue, () => active().press("", "QUEUE"));
  onPress(find("#notice"), () => {
    const lines = notices.map(({ at, text }) => `${local(at).seconds}  ${text}`);
    if (lines.length) active().list(lines);
  });
  const drawSound = soundButton();

  return () => {
    const held = heldAreas().map((area) => area.name);
    const covered = [...ownAreas()].filter((name) => !held.includes(name));
    // Most telephones are empty most of the time, and that is no news.
    const named = covered.filter((name) => board.areas.get(name)?.kind !== "phone");
    const covering = named.length ? ` + ${fewAreas(named)}` : "";
    setText(position, held.length ? `AREA ${held.join(" ")}${covering}` : "NOT LOGGED ON");
    position.title = covered.length ? `Covering for ${covered.join(", ")}` : "Log on or off";
    position.toggleAttribute("data-off", !held.length);
    const queued = ownEvents().filter((event) => event.state === "queued");
    const messages = unreadMessages();
    const count = queued.length + messages.length;
    const critical =
      queued.some((event) => event.precedence === 0) || messages.some(({ urgent }) => urgent);
    queue.dataset.state = critical ? "critical" : count ? "lit" : "";
    setText(find("b", queue), String(count));
    queue.title = `${queued.length} calls, ${messages.length} messages. Call up the next (F2)`;
    const wanted = count ? `(${count}) ${title}` : title;
    if (document.title !== wanted) document.title = wanted;
    drawSound();
    document.body.toggleAttribute("data-logged-on", held.length > 0);
    drawLogOn(active, radio, held.length > 0);
  };
}

/**
 * @param {() => Pane} active
 * @param {boolean} radio
 * @param {boolean} loggedOn
 */
function drawLogOn(active, radio, loggedOn) {
  const root = find("#log-on");
  root.hidden = loggedOn || board.seq === null;
  if (root.hidden) return;
  const kinds = { radio: "Radio", chief: "Chief dispatcher", phone: "Telephone" };
  const free = freeAreas(radio).map(({ name, kind, beats, dept, operator }) => {
    const zones = beats.length > 0 && `${dept === "F" ? "Fire" : "Beats"} ${beats.join(" ")}`;
    const silent = operator && !operator.automated && `${operator.username} is silent`;
    return { name, note: silent || zones || kinds[kind] };
  });
  const taken = commandsUnits ? "Every area is held." : "Every telephone position is held.";
  const none = board.areas.size ? taken : "No areas are set up yet. Ask an administrator.";
  redraw(find(".free", root), [free, none], () => [
    ...free.map(({ name, note }) =>
      button(
        { title: `Log on to ${name}` },
        () => active().press(`LT.${me.serial}.${name}`),
        el("b", {}, name),
        el("span", {}, note),
        el("kbd", {}, `LT.${me.serial}.${name}`),
      ),
    ),
    !free.length && el("p", {}, none),
  ]);
}
