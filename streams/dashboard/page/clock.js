// @ts-check

import { keep, recall } from "./tab_storage.js";

/**
 * Writes times for people, and reads them back.
 * @typedef {object} Clock
 * @property {"dates" | "days" | "numbers"} kind
 * @property {boolean} isLocal Whether dates are in the viewer's zone.
 * @property {string} zone What to write after a time that stands alone.
 * @property {string} example A time as it can be typed.
 * @property {(time: number) => string} time
 * @property {(text: string, isEnd?: boolean) => number} read Throws if the text is no time. With
 * `isEnd`, a day, a month or a year stands for its last moment.
 */

export const DAY = 86_400;
export const VIEWER_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d?:\d\d(?::\d\d)?)(\.\d+)?)? ?(Z|UTC|[+-]\d\d:\d\d)?$/;
const PERIOD = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/;
const DAYS_AND_CLOCK = /^(\d+)d(?: (\d\d?):(\d\d)(?::(\d\d))?)?$/;

/** @type {Clock} */
const NUMBERS = {
  kind: "numbers",
  isLocal: false,
  zone: "",
  example: "a number",
  time: String,
  read: (text) => readNumber(text, "a number"),
};
/** @type {Clock} */
const DAYS = { ...NUMBERS, kind: "days", example: "3d 09:00", time: daysText, read: readDays };

let prefersLocal = recall("zone") === "local";

/** @param {boolean} isLocal Whether to show dates in the viewer's zone. */
export function chooseZone(isLocal) {
  prefersLocal = isLocal;
  keep("zone", isLocal ? "local" : "UTC");
}

/**
 * Dates if this time looks like a Unix time (1973 or later), as in the CLI. Other times count
 * seconds from some start, and are easier to read in days once there are several.
 * @param {number | undefined} latest Without any event, dates are the best guess.
 * @returns {Clock}
 */
export function clockFor(latest) {
  if (latest !== undefined && !looksDated(latest)) {
    return latest >= 2 * DAY && latest < 1e8 ? DAYS : NUMBERS;
  }
  const isLocal = prefersLocal;
  return {
    kind: "dates",
    isLocal,
    zone: isLocal ? ` ${VIEWER_ZONE}` : " UTC",
    example: "YYYY-MM-DD hh:mm",
    time: (seconds) => dateText(seconds, isLocal),
    read(text, isEnd = false) {
      if (PERIOD.test(text)) return readPeriod(text, isLocal, isEnd);
      // Among dates, a small number is a slip, and would lie in 1970.
      const isSeconds = latest === undefined || looksDated(Number(text));
      return isSeconds && Number.isFinite(Number(text)) ? Number(text) : readDate(text, isLocal);
    },
  };
}

/** @param {number} time */
function looksDated(time) {
  return time >= 1e8 && time < 1e11;
}

/**
 * The first or last moment of a year, a month or a day.
 * @param {string} text
 * @param {boolean} isLocal
 * @param {boolean} isEnd
 */
function readPeriod(text, isLocal, isEnd) {
  const parts = text.split("-").map(Number);
  /** @param {number[]} parts */
  const startOf = ([year, month = 1, day = 1]) =>
    (isLocal ? new Date(year, month - 1, day).getTime() : Date.UTC(year, month - 1, day)) / 1000;
  if (!dateText(startOf(parts), isLocal).startsWith(text)) {
    throw new Error(`There is no such time as “${text}”.`);
  }
  return isEnd ? startOf(parts.with(-1, parts[parts.length - 1] + 1)) - 0.001 : startOf(parts);
}

/**
 * @param {number} seconds
 * @param {boolean} isLocal
 */
function dateText(seconds, isLocal) {
  if (Math.abs(seconds) >= 1e11) return String(seconds);
  const minutesBehind = isLocal ? new Date(seconds * 1000).getTimezoneOffset() : 0;
  const shifted = new Date((seconds - 60 * minutesBehind) * 1000);
  return shifted.toISOString().replace("T", " ").slice(0, -5);
}

/**
 * A date without a zone is in the one that the page shows, which the monitor cannot know.
 * @param {string} text
 * @param {boolean} isLocal
 */
function readDate(text, isLocal) {
  const [, day, typed = "00:00", fraction = "0", zone] = DATE.exec(text) ?? [];
  if (day === undefined) {
    throw new Error(`“${text}” is not a time. Write one such as 2024-03-05 09:00.`);
  }
  const wall = `${day} ${typed.replace(/^\d:/, "0$&")}`;
  /** @param {string} suffix */
  const secondsIn = (suffix) => Date.parse(wall.replace(" ", "T") + suffix) / 1000;
  const isViewers = isLocal && zone === undefined;
  const seconds = secondsIn(isViewers ? "" : "Z");
  // `Date` would make March of 31 February, and skip an hour that summer time leaves out.
  if (Number.isNaN(seconds) || !dateText(seconds, isViewers).startsWith(wall)) {
    throw new Error(`There is no such time as “${text}”.`);
  }
  return (/^[+-]/.test(zone) ? secondsIn(zone) : seconds) + Number(fraction);
}

/**
 * @param {string} text
 * @param {string} expected What to write instead, if it is no number.
 */
function readNumber(text, expected) {
  if (Number.isFinite(Number(text))) return Number(text);
  throw new Error(`“${text}” is not a time. Write ${expected}.`);
}

/** @param {number} seconds */
function daysText(seconds) {
  if (seconds < 0 || seconds >= 1e8) return String(seconds);
  return `${Math.floor(seconds / DAY)}d ${new Date(seconds * 1000).toISOString().slice(11, 19)}`;
}

/** @param {string} text */
function readDays(text) {
  const parts = DAYS_AND_CLOCK.exec(text)?.slice(1).map((part) => Number(part ?? 0));
  if (parts === undefined) return readNumber(text, "one such as 3d 09:00, or seconds");
  const [days, hours, minutes, seconds] = parts;
  return days * DAY + hours * 3600 + minutes * 60 + seconds;
}
