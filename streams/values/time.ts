import { show } from "../../lib/edge.ts";
import { type DateOptions, parseDate } from "./dates.ts";
import { InputError } from "./input_error.ts";
import { zoneNamed } from "./time_zone.ts";

/** The longest text that is read as a time, in characters. */
export const MAX_TIME = 200;

export const TIME_UNITS: readonly TimeUnit[] = ["s", "ms", "us", "ns", "excel"];
/** The unit of a numeric time. `excel` is a spreadsheet's days since 1900. */
export type TimeUnit = "s" | "ms" | "us" | "ns" | "excel";
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;

/**
 * How to read a time.
 *
 * @internal
 */
export interface TimeOptions extends DateOptions {
  /** The unit of numbers. By default seconds; from 1e11 ms, from 1e14 µs, from 1e17 ns. */
  readonly timeUnit?: TimeUnit;
}

/** Numbers from this size on are taken for milliseconds. */
export const FIRST_MILLISECOND = 1e11;

const DIGITS_BELOW_SECOND = { s: 0, ms: 3, us: 6, ns: 9 };
const EXCEL_DAYS_TO_1970 = 25_569;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED =
  /^[+-]?\d{1,3}(?:(?:,\d{3}){2,}|(?:,\d{3})+(?=\.)|(?:\.\d{3}){2,}|(?:\.\d{3})+(?=,)|(?:[ '’]\d{3})+)/;
const COMPACT_DATE = /^(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d[0-2]\d[0-5]\d[0-5]\d(?:\.\d+)?$/;
const SECONDS_IN = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400, w: 604_800, y: 31_536_000 };

/** Unix seconds of a number or a written date. Throws an `InputError` that shows the value. */
export function parseTime(value: string | number, options: TimeOptions = {}): number {
  const text = String(value);
  const time = text.length > MAX_TIME ? undefined : timeOf(text.trim(), options);
  if (time !== undefined && Number.isFinite(time)) return time;
  throw new InputError(
    `${show(value)} is not a time; write a number or a date such as 2024-03-05T09:15:00Z`,
  );
}

/**
 * Seconds in a form that `parseTime` reads back as they are. It would take a number from 1e11 for
 * milliseconds, so such a time is written as nanoseconds.
 */
export function exactSeconds(seconds: number): number | string {
  if (Math.abs(seconds) < FIRST_MILLISECOND) return seconds;
  const [digits, exponent] = seconds.toExponential().split("e");
  return `${digits}e${Number(exponent) + 9}`;
}

function timeOf(text: string, options: TimeOptions): number | undefined {
  // The commonest kind of date skips the tests for numbers.
  const iso = text[4] === "-" && text[7] === "-" ? parseDate(text, options) : undefined;
  if (iso !== undefined) return iso;
  if (NUMBER.test(text)) {
    const unit = options.timeUnit ?? unitOf(text);
    return unit === undefined ? parseDate(text, options) : inSeconds(text, unit, options);
  }
  const ascii = /^[ -~]*$/.test(text) ? text : text.normalize("NFKC").replaceAll("−", "-");
  const number = plainNumber(ascii);
  return number === undefined ? parseDate(ascii, options) : timeOf(number, options);
}

/** The unit that a number's size implies; nothing for a date, such as `20240305091501`. */
export function unitOf(text: string): Exclude<TimeUnit, "excel"> | undefined {
  const size = Math.abs(Number(text));
  if (size < FIRST_MILLISECOND) return "s";
  if (Number.isNaN(size) || COMPACT_DATE.test(text)) return undefined;
  return size < 1e14 ? "ms" : size < 1e17 ? "us" : "ns";
}

function inSeconds(number: string, unit: TimeUnit, { timezone = "UTC" }: TimeOptions): number {
  if (unit === "s") return Number(number) + 0;
  if (unit === "excel") {
    const wall = Math.round((Number(number) - EXCEL_DAYS_TO_1970) * 86_400);
    return Math.abs(wall) < FIRST_MILLISECOND ? zoneNamed(timezone)(wall) : NaN;
  }
  // Moving the decimal point in the text rounds once, where dividing nanoseconds would round twice.
  const [digits, exponent = 0] = number.split(/e/i);
  return Number(`${digits}e${+exponent - DIGITS_BELOW_SECOND[unit]}`);
}

/** Rewrites `1 700 000 000` or `12,5` as JavaScript writes numbers. */
function plainNumber(text: string): string | undefined {
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) {
    throw new InputError(
      `the comma in ${show(text)} could mark decimals or thousands; ` +
        `write ${text.replace(",", ".")} or ${text.replace(",", "")}`,
    );
  }
  const number = text.replace(GROUPED, (whole) => whole.replace(/[,. '’]/g, "")).replace(",", ".");
  return NUMBER.test(number) ? number : undefined;
}

/** Seconds in `90d`, `1h30m`, `250ms`, `0:01:30` or a bare number of seconds. */
export function parseDuration(value: string | number): number {
  const text = String(value).trim().toLowerCase();
  const seconds = text.length > MAX_TIME ? NaN : durationOf(text);
  if (Number.isFinite(seconds) && seconds >= 0) return seconds;
  throw new InputError(
    `${show(value)} is not a duration; write seconds, or a length such as 30s, 15m, 12h or 90d`,
  );
}

function durationOf(text: string): number {
  if (NUMBER.test(text)) return Number(text);
  if (/^\d+(?::[0-5]\d){1,2}(?:\.\d+)?$/.test(text)) {
    return text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
  }
  let seconds = text === "" ? NaN : 0;
  const rest = text.replace(
    /(\d+(?:\.\d+)?) ?(ms|[smhdwy])(?:ec(?:ond)?s?|in(?:ute)?s?|(?:ou)?rs?|ays?|eeks?|ears?)? ?/gy,
    (_, count: string, unit: keyof typeof SECONDS_IN) => {
      seconds += Number(count) * SECONDS_IN[unit];
      return "";
    },
  );
  return rest === "" ? seconds : NaN;
}
