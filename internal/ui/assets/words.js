// @ts-check
// Puts numbers into words.

const whole = new Intl.NumberFormat("en");
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** @param {number} n */
export const grouped = (n) => whole.format(n);

/** @param {number} n */
export const rough = (n) => compact.format(n >= 10 ? Math.round(n) : Math.round(n * 10) / 10);

/** @param {number} n @param {string} one @param {string} many */
export const counted = (n, one, many) => `${grouped(n)} ${n === 1 ? one : many}`;

/** It never says 100% of what is not done. @param {number} share */
export const percent = (share) => `${Math.floor(100 * share)}%`;

/** @param {number} seconds */
export function duration(seconds) {
  const s = Math.round(seconds);
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (s < 60) return `${s} s`;
  if (s < 3600) return `${Math.floor(s / 60)} min ${s % 60} s`;
  return `${Math.floor(s / 3600)} h ${Math.floor((s % 3600) / 60)} min`;
}

/** @param {number} seconds */
export const estimate = (seconds) => (seconds < 10 ? `${Math.ceil(seconds)} s` : duration(seconds));

/** A duration that may be far below a second. @param {number} seconds */
export const brief = (seconds) => (seconds < 1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : duration(seconds));
