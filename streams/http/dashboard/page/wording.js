// @ts-check

/**
 * Writes times for people.
 * @typedef {object} Clock
 * @property {boolean} hasDates Whether times are Unix seconds.
 * @property {string} zone What to write after a time that stands alone.
 * @property {(time: number) => string} time A point in time.
 * @property {(span: number) => string} duration The span between two.
 */

/** @type {Clock} */
const DATES = { hasDates: true, zone: " UTC", time: dateText, duration: durationText };
/** @type {Clock} */
const NUMBERS = {
  hasDates: false,
  zone: "",
  time: String,
  duration: (span) => `${Number(span.toFixed(9))} unit${span === 1 ? "" : "s"}`,
};

/** @type {[string, number][]} */
const UNITS = [["d", 86_400], ["h", 3600], ["m", 60], ["s", 1]];

/**
 * Dates if this time looks like a Unix time (1973 or later), else plain numbers, as in the CLI.
 * @param {number} typical
 */
export function clockFor(typical) {
  return typical >= 1e8 && typical < 1e11 ? DATES : NUMBERS;
}

/**
 * A count, with its noun if one is given: "1,204 hops".
 * @param {number} count
 * @param {string} [noun]
 */
export function counted(count, noun) {
  const digits = count.toLocaleString("en");
  return noun === undefined ? digits : `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Some names in a sentence: "ann, bob or 3 others".
 * @param {readonly string[]} names
 * @param {"and" | "or"} conjunction
 */
export function listed(names, conjunction) {
  const shown = names.length > 3
    ? [...names.slice(0, 2), counted(names.length - 2, "other")]
    : names;
  return shown.length === 1
    ? shown[0]
    : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** @param {number} seconds */
function dateText(seconds) {
  if (Math.abs(seconds) >= 1e11) return String(seconds);
  return new Date(seconds * 1000).toISOString().replace("T", " ").slice(0, -5);
}

/**
 * The two largest units: "2d 3h".
 * @param {number} seconds
 */
function durationText(seconds) {
  if (seconds < 60) return `${Number(seconds.toFixed(3))}s`;
  const largest = UNITS.findIndex(([, size]) => seconds >= size);
  const [[unit, size], [smallUnit, smallSize]] = UNITS.slice(largest);
  const rest = Math.floor(seconds % size / smallSize);
  return `${Math.floor(seconds / size)}${unit}${rest > 0 ? ` ${rest}${smallUnit}` : ""}`;
}
