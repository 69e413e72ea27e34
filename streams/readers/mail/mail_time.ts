import { parseDate } from "../../values/dates.ts";
import { unlessRefused } from "../../values/input_error.ts";
import { MAX_TIME } from "../../values/time.ts";
import { fixedOffset } from "../../values/time_zone.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { Head } from "./head.ts";
import { MAILBOX_SEPARATOR, PATCH_SEPARATOR } from "./patterns.ts";

/** 1980 and 2100. Outside them, a clock was not set or a missing date was written as zero. */
const [EARLIEST, LATEST] = [315_532_800 + 86_400, 4_102_444_800];
/** A wrong zone puts a Date at most 26 hours after the mail was received. More is a wrong clock. */
const MOST_AHEAD = 2 * 86_400;
const DAY = /[1-9]\d? \w{3} \d{4}/;
/** Nearly every date, which needs no mending. */
const WELL_FORMED =
  /^\w{3}, +\d\d? \w{3} [12]\d{3} \d\d:\d\d:\d\d (?:[+-]\d{4}|GMT)(?: \([\w+:-]+\))?$/;
/** Of those, the ones that the engine's faster parser cannot get wrong, as it would 31 February. */
const PLAINLY_VALID =
  /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun), +(?:0?[1-9]|1\d|2[0-8]) (?:Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec) 20\d\d (?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d (?:[+-](?:0\d|1[0-3])[0-5]\d|GMT)/;

/** What careless mailers write, and how it should have been. */
const MENDS: readonly (readonly [RegExp, string | ((...match: string[]) => string)])[] = [
  [/["']| remote from .*/g, ""],
  [/(?<=\d{4} \d\d?)\.(\d\d)\.(\d\d)\b/, ":$1:$2"],
  [/(?<=\d) (?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?= \d\d?:)/, ""],
  [/(?<=:\d\d )\(([A-Z]{2,5})\)$/, "$1"],
  // Offsets with two signs, with none, or with a zero too many.
  [/(?<=:\d\d) ?(?:[+-]-|-\+)(?=\d{3,4}\b)/, " -"],
  [/(?<=\d{4} [\d:]+:\d\d) (?=(?:0\d|1[0-4])(?:00|30|45)\b)/, " +"],
  [/(?<=:\d\d [+-])0(?=\d{4}\b)/, ""],
  [/(?<=:\d\d [+-]\d{4}) (?!\d{4}).*/, ""],
  [/\b(?:MET|CET) DST\b/, "CEST"],
  [
    /\b(Eastern|Central|Mountain|Pacific) (Standard|Daylight) Time\b/,
    (_, a, b) => `${a[0]}${b[0]}T`,
  ],
  // Years were counted from 1900, or padded from two digits.
  [/(?<=\d [a-z]{3} )(?:0?1\d\d|00\d\d)(?= )/i, (year) => `${+year + (+year < 70 ? 2000 : 1900)}`],
];
/** The word after the clock. A year may come between them. */
const ZONE = /\d:\d\d(?:[.,]\d+)?(?![\d:.])(?: ?[ap]m\b)?(?: \d{4}\b)? ?([^\s(]*)/i;

/** When a message was sent: by its Date, or else by what came closest. Fallbacks are counted. */
export function timeOf(head: Head, context: InputContext): number | undefined {
  const [date, trace] = [head.get("date"), head.get("received")];
  const written = dateIn(date, context);
  if (written !== undefined && isPlausible(written.time)) {
    // Most mail is received on the day of its Date, which saves reading a second one.
    const isSameDay = trace === "" || trace.includes(DAY.exec(date)?.[0] ?? date);
    const received = isSameDay ? undefined : plausibleIn(stampOf(trace), context);
    if (received === undefined || written.time <= received + MOST_AHEAD) {
      return noted(written, context);
    }
    context.fallBack("from a Date days after the mail was received to the newest Received");
    return received;
  }

  const received = plausibleIn(stampOf(trace), context);
  const separator = PATCH_SEPARATOR.test(head.separator) ? "" : head.separator;
  const time = received ??
    plausibleIn(MAILBOX_SEPARATOR.exec(separator)?.groups?.date ?? "", context);
  if (time === undefined) return written && noted(written, context);
  const source = received === undefined ? "the mbox separator" : "the newest Received";
  context.fallBack(`from an unusable Date to ${source}`);
  return time;
}

/** The date that ends a Received header. Some servers put no semicolon before it. */
function stampOf(received: string): string {
  const end = received.slice(-MAX_TIME);
  const semicolon = end.lastIndexOf(";");
  return semicolon < 0
    ? end.replace(/^.* (?=[A-Z][a-z]{2}, )/, "")
    : end.slice(semicolon + 1).trim();
}

function plausibleIn(stamp: string, context: InputContext): number | undefined {
  const time = dateIn(stamp, context)?.time;
  return time !== undefined && isPlausible(time) ? time : undefined;
}

/** The time in a header such as Resent-Date. */
export function timeIn(date: string, context: InputContext): number | undefined {
  const written = dateIn(date, context);
  return written && noted(written, context);
}

interface WrittenDate {
  readonly time: number;
  readonly lacksZone: boolean;
}

function noted({ time, lacksZone }: WrittenDate, context: InputContext): number {
  if (lacksZone && context.options.timezone === undefined) {
    context.fallBack("from a Date without a known zone to UTC");
  }
  return time;
}

function isPlausible(time: number): boolean {
  return time >= EARLIEST && time < LATEST;
}

function dateIn(header: string, context: InputContext): WrittenDate | undefined {
  if (header === "" || header.length > MAX_TIME) return undefined;
  if (WELL_FORMED.test(header)) {
    const time = PLAINLY_VALID.test(header) ? Date.parse(header) / 1000 : parsed(header, context);
    if (time !== undefined) return { time, lacksZone: false };
  }
  const date = MENDS.reduce(
    (text, [careless, mend]) => text.replace(careless, mend as string),
    header.replace(/[\s\0]+/g, " ").trim(),
  );
  const time = parsed(date, context);
  if (time === undefined) return undefined;
  // RFC 5322 has a zone whose name is not known read as UTC.
  const zone = ZONE.exec(date)?.[1] ?? "";
  return { time, lacksZone: fixedOffset(zone) === undefined && !zone.includes("/") };
}

function parsed(date: string, context: InputContext): number | undefined {
  const { timezone, dateOrder } = context.options;
  return unlessRefused(() => parseDate(date, { timezone: timezone ?? "UTC", dateOrder }));
}
