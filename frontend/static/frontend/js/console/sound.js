/** The console's tones. */
import { find, onPress, setText } from "../base/dom.js";
import { refresh } from "../base/screen.js";

/** Each tone is a run of notes: hertz and seconds. */
const TONES = {
  queue: { gain: 0.08, notes: [[660, 0.14]] },
  alert: {
    gain: 0.1,
    notes: [
      [880, 0.09],
      [1175, 0.14],
    ],
  },
  overdue: { gain: 0.1, notes: [523, 415].map((hertz) => [hertz, 0.22]) },
  emergency: {
    gain: 0.3,
    notes: Array.from({ length: 16 }, (_, at) => [at % 2 ? 1047 : 1568, 0.1]),
  },
  hit: { gain: 0.22, notes: [392, 587, 784, 392, 587, 784].map((hertz) => [hertz, 0.11]) },
  critical: { gain: 0.2, notes: [988, 740, 988, 740, 988].map((hertz) => [hertz, 0.15]) },
};

/** @typedef {keyof typeof TONES} Tone */

/** @type {Tone[]} */
const DANGERS = ["critical", "emergency", "hit"];

const audio = new AudioContext();
audio.addEventListener("statechange", refresh);
for (const gesture of ["pointerdown", "keydown"]) {
  addEventListener(gesture, () => audio.state === "running" || audio.resume(), { capture: true });
}

export const sound = {
  /** Silences all but the dangers, and only until the page is loaded again. */
  muted: false,
  get blocked() {
    return audio.state !== "running";
  },
};

/** @param {Tone} tone */
export function play(tone) {
  if (sound.blocked || (sound.muted && !DANGERS.includes(tone))) return;
  const { gain, notes } = TONES[tone];
  let start = audio.currentTime;
  for (const [frequency, seconds] of notes) {
    const oscillator = new OscillatorNode(audio, { frequency, type: "triangle" });
    const envelope = new GainNode(audio, { gain: 0 });
    envelope.gain.setTargetAtTime(gain, start, 0.005);
    envelope.gain.setTargetAtTime(0, start + seconds - 0.03, 0.008);
    oscillator.connect(envelope).connect(audio.destination);
    oscillator.start(start);
    start += seconds;
    oscillator.stop(start);
  }
}

/** @returns {() => void} draws the header's button */
export function soundButton() {
  const speaker = find("#sound");
  // A press that starts while it says blocked is the gesture that lets the browser sound.
  let unblocking = false;
  speaker.addEventListener("pointerdown", () => {
    unblocking = speaker.dataset.state === "blocked";
  });
  onPress(speaker, () => {
    if (!unblocking) sound.muted = !sound.muted;
    unblocking = false;
    refresh();
  });
  return () => {
    speaker.dataset.state = sound.blocked ? "blocked" : sound.muted ? "muted" : "on";
    setText(speaker, sound.blocked ? "SOUND BLOCKED" : sound.muted ? "MUTED" : "Sound on");
    speaker.title = sound.blocked ? "Click or press a key to allow sound" : "Mute, or sound again";
  };
}
