import { type Clock, clockFor, durationText, looksDated } from "../values/clock.ts";
import { printable } from "../values/escape.ts";
import type { Extent } from "../monitor/questions/summary.ts";
import { type Content, element, type Markup, tag } from "./markup.ts";

const LONGEST_IN_PROSE = 60;
const MOST_IN_PROSE = 6;
// The first that matches gives a letter's width. Some signs, such as U+FDFD, are wider still.
const WIDTHS = [[/[\u1100-\u{10ffff}]/u, 1.75], [/[MWmw@%]/, 1.6], [/[^ -@[-~]/, 1.2]] as const;

/** Writes times in one zone. Times that are no dates stay numbers, and are taken for seconds. */
export interface ReportClock extends Clock {
  readonly isDated: boolean;
  readonly timezone: string;
  /** A time that does not break across lines, and that a sentence can hold. */
  inProse(time: number): Markup;
}

export function clockOf(
  { times }: Extent,
  { fallback = 0, timezone = "UTC" }: { fallback?: number; timezone?: string } = {},
): ReportClock {
  const typical = times?.median ?? fallback;
  const { time } = clockFor(typical, timezone);
  const isDated = looksDated(typical);
  const inProse = (value: number) => tag("span.time", isDated ? "" : "time ", time(value));
  return { time, duration: durationText, isDated, timezone, inProse };
}

/** A name in full, set apart so that its direction of writing leaves its neighbours alone. */
export function wholeName(name: string): Markup {
  // An address that needs two lines breaks before its domain.
  return tag("bdi", name.split(/(?=@)/).map((part, i) => [i > 0 && tag("wbr"), part]));
}

/** A name in a sentence. A long one loses its middle, and stands whole in the tables. */
export function named(name: string): Markup {
  const text = shortened(name, LONGEST_IN_PROSE);
  return element("bdi.name", { title: text !== printable(name) && name }, text);
}

/** "a, b and c", or beyond a few "a, b, … and 12 others". */
export function listed(
  names: readonly string[],
  last = "and",
  most = MOST_IN_PROSE,
  write = named,
): Content {
  const items: Content[] = names.slice(0, names.length > most ? most - 1 : most).map(write);
  if (names.length > most) items.push(`${number(names.length - items.length)} others`);
  return items.map((item, i) => [i === 0 ? "" : i < items.length - 1 ? ", " : ` ${last} `, item]);
}

export function number(count: number): string {
  return count.toLocaleString("en-US");
}

/** A length of time in its two largest units, for a sentence. */
export function roughDuration(seconds: number): Markup {
  const unit = seconds >= 86_400 ? 3600 : seconds >= 3600 ? 60 : 0;
  // Rounded up, so that "within" stays true.
  return tag("span.time", durationText(unit ? Math.ceil(seconds / unit) * unit : seconds));
}

/** About how many ordinary letters wide a text is. */
export function widthOf(text: string): number {
  const widths = [...text].map((letter) => WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 1);
  return widths.reduce<number>((sum, width) => sum + width, 0);
}

/** A name that fits in a width, with an ellipsis for its middle if need be. */
export function shortened(name: string, width: number): string {
  const text = printable(name);
  if (widthOf(text) <= width) return text;
  const letters = [...text];
  let [head, tail] = ["", ""];
  while (widthOf(head + tail) + 5 <= width) {
    head += letters.shift();
    tail = letters.pop() + tail;
  }
  return `${head}…${tail}`;
}
