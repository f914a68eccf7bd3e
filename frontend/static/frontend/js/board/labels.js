/** The full name of each short label, which a screen shows on hover. The glossary has them too. */

/** @type {Record<string, string | undefined>} */
export const LABELS = {
  AREA: "The area that has the event",
  "AS OF": "When this list was made. It does not change by itself",
  AT: "When the call was routed",
  BETWEEN: "The cross streets on each side",
  BT: "Beat",
  CASE: "Case number",
  CH: "Radio channel",
  EARLIER: "Earlier events at this address",
  FB: "Fire box",
  FD: "Fire district",
  FLAGS: "The lists that this address is on",
  GEO: "Geo-reference: blocks from the major streets",
  "IN AREA": "The area that this location is in",
  MIR: "What the call turned out to be, and its disposition",
  NEAR: "The nearest cross street",
  ORIG: "Origin: the position and the serial number of whoever took the call",
  PREC: "Precedence, from 0 (critical) to 4 (as available)",
  PRIOR: "Earlier events at this address",
  RD: "Reporting district",
  "SAME PHONE": "Earlier calls from this telephone number",
  ST: "Street segment",
  "TO AREA": "The area that the call will be routed to",
};
