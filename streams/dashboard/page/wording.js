// @ts-check

/** @type {[string, number][]} */
const UNITS = [["d", 86_400], ["h", 3600], ["m", 60], ["s", 1]];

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

/**
 * The two largest units: "2d 3h".
 * @param {number} seconds
 */
export function durationText(seconds) {
  if (seconds < 60) return `${Number(seconds.toFixed(3))}s`;
  const largest = UNITS.findIndex(([, size]) => seconds >= size);
  const [[unit, size], [smallUnit, smallSize]] = UNITS.slice(largest);
  const rest = Math.floor(seconds % size / smallSize);
  return `${Math.floor(seconds / size)}${unit}${rest > 0 ? ` ${rest}${smallUnit}` : ""}`;
}

/**
 * A duration to the second, as the monitor reads it back: "1d 30m".
 * @param {number} seconds
 */
export function exactDuration(seconds) {
  if (seconds === 0 || !Number.isInteger(seconds)) return `${seconds}s`;
  return UNITS.flatMap(([unit, size], i) => {
    const count = Math.floor(seconds % (UNITS[i - 1]?.[1] ?? Infinity) / size);
    return count === 0 ? [] : [`${count}${unit}`];
  }).join(" ");
}
