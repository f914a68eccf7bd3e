/** Reports where the car is, from the device's own receiver. */
import { find, setText } from "../base/dom.js";
import { request } from "../link/api.js";
import { view } from "./view.js";

const EVERY_MS = 5000;

const say = (/** @type {string} */ text) => setText(find("#located"), text);

async function report() {
  if (!view.unit) return say("");
  // The device is nowhere near the fictional city.
  if (view.demo) return say("Location is not sent in the demo");
  try {
    /** @type {GeolocationPosition} */
    const { coords } = await new Promise((resolve, reject) =>
      navigator.geolocation.getCurrentPosition(resolve, reject, {
        enableHighAccuracy: true,
        maximumAge: EVERY_MS,
        timeout: 4 * EVERY_MS,
      }),
    );
    const fix = { lat: coords.latitude, lon: coords.longitude, accuracy: coords.accuracy };
    const { status } = await request("positions", fix);
    say(status === 200 ? "Location is being sent" : "LOCATION NOT SENT");
  } catch {
    say(isSecureContext ? "LOCATION IS OFF on this device" : "LOCATION NEEDS HTTPS");
  }
}

export async function keepSendingFixes() {
  await report();
  setTimeout(keepSendingFixes, EVERY_MS);
}
