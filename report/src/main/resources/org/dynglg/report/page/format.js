/* exported significant, whole, percent, essText, rhatText, tick, timeText, plural, shorten */

const ABSENT = "–";

/** A number to some significant digits, with an exponent only if it is very large or small. */
function significant(value, digits = 4) {
  if (!Number.isFinite(value)) return ABSENT;
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e7 || size < 1e-4) return value.toExponential(digits - 1);
  return size >= 10 ** (digits - 1) ? whole(value) : String(value.toPrecision(digits));
}

const whole = (value) => Math.round(value).toLocaleString("en-GB");
const percent = (share, decimals = 0) =>
  share === null ? ABSENT : `${(100 * share).toFixed(decimals)}%`;
const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Rounded down, so that a size that misses its target looks it. */
const essText = (ess) => (ess === null ? ABSENT : whole(Math.floor(ess)));

/** Never rounded down onto the limit. */
function rhatText(rhat, limit) {
  if (rhat === null) return ABSENT;
  if (rhat > 1e6) return "∞";
  return (rhat > limit ? Math.max(rhat, limit + 0.001) : rhat).toFixed(3);
}

/** An axis label, rid of rounding noise. */
function tick(value) {
  const clean = Number(value.toPrecision(12));
  const size = Math.abs(clean);
  return size >= 1e7 || (size > 0 && size < 1e-4) ? clean.toExponential() : String(clean);
}

/** A position on a time axis, as the data would write it. */
function timeText(times, position) {
  if (!times.calendar) return String(position);
  const [day, clock] = new Date(position).toISOString().split("T");
  return times.clock ? `${day} ${clock.slice(0, 8)}` : day;
}

/** Text cut to fit inside a plot. */
function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}
