// @ts-check

import { counted } from "../wording.js";
import { echoingField } from "./plain.js";

/** @type {[string, number][]} */
const UNITS = [["day", 86_400], ["hour", 3600], ["minute", 60], ["second", 1]];
/** @type {Record<string, number>} */
const SECONDS_IN = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };
const PART =
  /(\d+(?:\.\d+)?) ?(ms|[smhdwy])(?:ec(?:ond)?s?|in(?:ute)?s?|(?:ou)?rs?|ays?|eeks?|ears?)? ?/gy;
const CLOCK = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/;

/**
 * A field for a length of time, which says how it is understood.
 * @param {string} label
 * @param {{ value: string, set: (text: string) => void, placeholder?: string }} props
 */
export function durationField(label, props) {
  const echo = () => inWords(readDuration(props.value));
  return echoingField(label, { placeholder: "such as 1h or 2d", ...props }, echo);
}

/**
 * A field's seconds, if it is not empty. Throws if its text is no length of time. On a form `01:00`
 * is an hour, as on a clock, though in a call log it is a minute.
 * @param {string} typed
 */
export function readDuration(typed) {
  const text = typed.trim().toLowerCase();
  if (text === "") return undefined;
  if (Number(text) >= 0 && Number(text) < Infinity) return Number(text);
  const [, hours, minutes, seconds = 0] = CLOCK.exec(text) ?? [];
  if (hours !== undefined) return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  const parts = [...text.matchAll(PART)];
  if (parts.map(([whole]) => whole).join("") !== text) {
    throw new Error(`“${typed.trim()}” is not a length of time. Write one such as 30m, 1h or 2d.`);
  }
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS_IN[unit], 0);
}

/** @param {number | undefined} seconds */
function inWords(seconds) {
  if (seconds === undefined) return "";
  if (seconds < 60 || !Number.isInteger(seconds)) return counted(seconds, "second");
  return UNITS.flatMap(([unit, size], i) => {
    const count = Math.floor(seconds % (UNITS[i - 1]?.[1] ?? Infinity) / size);
    return count === 0 ? [] : counted(count, unit);
  }).join(" ");
}
