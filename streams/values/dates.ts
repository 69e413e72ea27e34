import { show } from "../../lib/edge.ts";
import { isForeignWeekday, monthNamed } from "./calendar_names.ts";
import { InputError } from "./input_error.ts";
import { fixedOffset, isOwnAbbreviation, zoneNamed } from "./time_zone.ts";
import { advice, option, type Phrase, phrase } from "./wording.ts";

/** The order of day, month and year in a date such as `05/03/24`. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/**
 * How to read what a date leaves unsaid.
 *
 * @internal
 */
export interface DateOptions {
  /** The zone of dates that name none: an IANA name or an offset. Defaults to UTC. */
  readonly timezone?: string;
  /** The order of a date such as `05/03/2024`. By default the data must settle it. */
  readonly dateOrder?: DateOrder;
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d)(?:\.(\d+))?(Z|[+-]\d\d:?\d\d)?$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T _-]?(\d\d)(\d\d)(\d\d)?(?:[.,](\d+))? ?(Z|[+-][\d:]+)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ?/i;
const CLOCK =
  /(?:^|,? at |,? - |,? |T|_|(?<=\d{4}):)(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m\b\.?)?/i;
const YEAR_FIRST = /^(\d{4})(?:[-/]|\. ?|年)(\d\d?)(?:[-/]|\. ?|月)(\d\d?)[.日]?$/;
const YEAR_LAST = /^(\d\d?)(?:[-/]|\. ?)(\d\d?)(?:[-/]|\. ?)(\d{4}|\d\d)(?![\d/.])/;
const DAY_NAME_YEAR =
  /^(\d\d?)(?:st|nd|rd|th|er|\.|º|o(?= ))?[ /-]?(\p{L}{3,12})\.?,?[ /-]?(\d{4}|\d\d)$/iu;
const NAME_DAY_YEAR = /^(\p{L}{3,12})\.?[ /-](\d\d?)(?:st|nd|rd|th)?,?[ /-](\d{4}|\d\d)$/iu;
const YEAR_NAME_DAY = /^(\d{4})\.?[ /-](\p{L}{3,12})\.?[ /-](\d\d?)\.?$/iu;
/** The small words of other languages' dates, as in `5 de marzo de 2024 a las 9:15`. */
const SMALL_WORDS =
  / (?:del?|den|um|à|a l(?:as?|es)|la|às|alle(?: ore)?|ore|om|klo?\.?|o|v|в|о|στις|[гrр]\.)(?=[ ,]|$)| d['’]/giu;
/** `09.15`, `09.15.30` or `9h15`, after a date. */
const CLOCK_WITHOUT_COLONS = /(?<=[\d.],?[ T])(\d\d?)(?:\.| ?h ?)(\d\d)(?:\.(\d\d)(?!\d))?(?!\d)/;
/** Twilio's console writes `04:00:00 EST 2024-03-05`. */
const CLOCK_FIRST =
  /^(\d\d?:\d\d(?::[\d.]+)?(?: ?[AaPp][Mm])?(?: [A-Z]{1,5}| ?[+-]\d\d:?\d\d)?),? (.{6,})$/;

type Day = [year: number, month: number, day: number];

/** The order that a date such as `05/03/2024` proves, or `open` when its two readings differ. */
export function orderShownBy(text: string): "dmy" | "mdy" | "open" | undefined {
  const match = YEAR_LAST.exec(dateFirst(text.trim()));
  if (!match) return undefined;
  const [first, second] = [Number(match[1]), Number(match[2])];
  if (first === second || (first > 12 && second > 12)) return undefined;
  return first > 12 ? "dmy" : second > 12 ? "mdy" : "open";
}

/** Unix seconds of a written date; nothing when `text` is not shaped like one. */
export function parseDate(text: string, options: DateOptions): number | undefined {
  const plain = ISO.exec(text) ?? COMPACT.exec(text);
  if (plain) {
    const [, year, month, day, hour, minute, second = 0, fraction, zone] = plain;
    const wall = wallClock([+year, +month, +day], [+hour, +minute, +second]);
    return instant(wall, { text, fraction, zone }, options);
  }

  const tidy = dateFirst(text.replace(/\([^()]*\)$/, "").replace(/\s+/g, " ").trim());
  const time = parseWords(tidy, text, options);
  if (time !== undefined) return time;
  const translated = asInEnglish(tidy);
  return translated === tidy ? undefined : parseWords(translated, text, options);
}

/** Starts a text with its date: without a weekday, and with any clock after it. */
function dateFirst(text: string): string {
  return text.replace(CLOCK_FIRST, "$2 $1").replace(WEEKDAY, "");
}

/** Takes out what other languages add to a date, and gives its clock colons. */
function asInEnglish(date: string): string {
  if (!/\d\d/.test(date)) return date;
  const [weekday, name] = /^([\p{L}-]+)\.?,? (?=\D*\d)/u.exec(date) ?? [];
  // `mar` is Tuesday in `mar 5 mars 2024`, and March in `mar 5 2024 09.15`.
  const isMonth = weekday && monthNamed(name) > 0 && /^\S+ \d+,? \d/.test(date);
  const rest = weekday && !isMonth && isForeignWeekday(name) ? date.slice(weekday.length) : date;
  return ` ${rest}`.replace(SMALL_WORDS, " ").replace(/ +(?=[ ,])/g, "").trim()
    .replace(
      CLOCK_WITHOUT_COLONS,
      (_, hour, minute, second = "00") => `${hour}:${minute}:${second}`,
    );
}

function parseWords(tidy: string, text: string, options: DateOptions): number | undefined {
  const clock = CLOCK.exec(tidy);
  let date = clock ? tidy.slice(0, clock.index) : tidy;
  let zone = clock
    ? tidy.slice(clock.index + clock[0].length).replace(/^ ?(?:Uhr|uur|h)\b/, "").trim()
    : "";
  // asctime puts the year after the clock, on either side of the zone.
  const lateYear = /(?:^| )\d{4}(?= |$)/.exec(zone)?.[0];
  if (lateYear !== undefined && !/\d{4}/.test(date)) {
    date += ` ${lateYear.trim()}`;
    zone = ` ${zone}`.replace(` ${lateYear.trim()}`, "").trim();
  }
  const day = dayOf(date, options.dateOrder);
  if (day === undefined) return undefined;
  const [, hour = "0", minute = 0, second = 0, fraction, half] = clock ?? [];
  const hours = half === undefined || +hour > 12 ? +hour : +hour % 12 + (/p/i.test(half) ? 12 : 0);
  return instant(wallClock(day, [hours, +minute, +second]), { text, fraction, zone }, options);
}

function dayOf(date: string, order: DateOrder | undefined): Day | undefined {
  let match;
  if ((match = YEAR_FIRST.exec(date))) return [+match[1], +match[2], +match[3]];
  if ((match = YEAR_NAME_DAY.exec(date))) return namedDay(match[1], match[2], match[3]);
  if ((match = DAY_NAME_YEAR.exec(date))) return namedDay(match[3], match[2], match[1]);
  if ((match = NAME_DAY_YEAR.exec(date))) return namedDay(match[3], match[1], match[2]);
  if (!(match = YEAR_LAST.exec(date)) || match[0] !== date) return undefined;

  const [, first, second, last] = match;
  if (order === "ymd" && last.length === 2) return [fullYear(first), +second, +last];
  const settled = order === undefined || order === "ymd" ? orderShownBy(date) : order;
  if (settled === "open") throw new InputError(openOrderProblem(date));
  return settled === "mdy" ? [fullYear(last), +first, +second] : [fullYear(last), +second, +first];
}

/** Says that a date can be read in two ways, and what to do. */
export function openOrderProblem(date: string): Phrase {
  const remedy = advice`; say which with ${option("dateOrder", "dmy")} or ${
    option("dateOrder", "mdy")
  }`;
  return phrase`${show(date)} could be day first or month first${remedy}`;
}

function namedDay(year: string, name: string, day: string): Day | undefined {
  const month = monthNamed(name);
  return month === 0 ? undefined : [fullYear(year), month, +day];
}

function fullYear(year: string): number {
  return year.length > 2 ? +year : yearEndingIn(+year);
}

/** The year that two digits stand for. */
export function yearEndingIn(digits: number): number {
  return digits + (digits < 70 ? 2000 : 1900);
}

/** Seconds of a calendar reading as if it were UTC; NaN when there is no such day or hour. */
export function wallClock([year, month, day]: Day, [hour, minute, second]: number[]): number {
  const midnight = Date.UTC(year, month - 1, day);
  const real = year >= 100 && month >= 1 && month <= 12 && day >= 1 &&
    (day <= 28 || midnight < Date.UTC(year, month, 1)) &&
    minute < 60 && second <= 60 && (hour < 24 || (hour === 24 && minute + second === 0));
  return real ? midnight / 1000 + hour * 3600 + minute * 60 + second : NaN;
}

function instant(
  wall: number,
  { text, fraction, zone }: { text: string; fraction?: string; zone?: string },
  options: DateOptions,
): number {
  if (Number.isNaN(wall)) {
    const order = options.dateOrder && YEAR_LAST.test(text) ? ` in ${options.dateOrder} order` : "";
    throw new InputError(`${show(text)} is not a date on the calendar${order}; correct it`);
  }
  const seconds = inZone(wall, zone ?? "", options.timezone);
  if (seconds === undefined) {
    const problem = `${show(text)} ends in the unknown zone ${show(zone)}`;
    const orName = /^[A-Z]+$/.test(zone ?? "")
      ? advice`, or name the zone with ${option("timezone")}`
      : "";
    throw new InputError(phrase`${problem}; write an offset such as +01:00${orName}`);
  }
  if (fraction === undefined) return seconds;
  // Rounded once, so that it equals the same instant given in milliseconds.
  return seconds >= 0 ? Number(`${seconds}.${fraction}`) : seconds + Number(`0.${fraction}`);
}

function inZone(wall: number, zone: string, timezone: string | undefined): number | undefined {
  if (zone === "" || isOwnAbbreviation(zone, timezone)) {
    return timezone === undefined ? wall : zoneNamed(timezone)(wall);
  }
  // An offset outranks a name after it: `+0100 CET`, `+01:00[Europe/Paris]`.
  const offset = fixedOffset(zone.replace(/(?<=\d|Z)(?: [A-Z]{2,5}|\[.*\])$/, ""));
  if (offset !== undefined) return wall - offset;
  const name = /^\[?([A-Za-z]+\/[\w/+-]+)\]?$/.exec(zone)?.[1];
  if (name !== undefined) return zoneNamed(name)(wall);
  return timezone !== undefined && /^[A-Z]{2,5}$/.test(zone)
    ? zoneNamed(timezone)(wall)
    : undefined;
}
