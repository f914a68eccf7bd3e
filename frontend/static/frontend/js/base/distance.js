/** Distances as a person reads them. The server sends them in meters. */

/**
 * Feet up to 1,000, and then tenths of a mile, as the server words them.
 * @param {number} meters
 */
export function feetOrMiles(meters) {
  const feet = Math.round(meters / 0.3048);
  return feet <= 1000 ? `${feet} FT` : `${(feet / 5280).toFixed(1)} MI`;
}
