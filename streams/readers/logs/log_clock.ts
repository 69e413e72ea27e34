import { show } from "../../../lib/edge.ts";
import { InputError } from "../../values/input_error.ts";
import { parseTime } from "../../values/time.ts";
import { HOUR, isOwnAbbreviation, type Zone, zoneNamed } from "../../values/time_zone.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { LogLine } from "./log_line.ts";
import { LogYears } from "./log_years.ts";
import type { SavedLog } from "./saved_log.ts";

/** Lines from several processes or hosts can be out of order by this many seconds. */
const DISORDER = 60;
const AROUND_CLOCK = /^(.*?[ T])\d\d:\d\d:\d\d(?:\.\d+)?(.*)$/;
const ZONED = /^\d+(?:\.\d+)?$|(?:Z|[+-]\d\d:?\d\d|:\d\d [A-Z]{3,5})$/;
const CLOCK_LENGTH = "00:00:00".length;
const [ZERO, DOT] = [0x30, 0x2e];

/** What the stamps of one day share: all but the clock. */
interface StampedDay {
  readonly before: string;
  readonly after: string;
  /** Its start in Unix seconds, or as if in UTC when the stamps name no zone. */
  readonly midnight: number;
  readonly namesZone: boolean;
}

/** The time of the last line read in any log, for a file that continues another. */
class LastLine {
  time = -Infinity;
}

/** Reads one log's stamps. The order of its lines settles the year and the repeated hour. */
export class LogClock {
  readonly #timezone: string | undefined;
  readonly #zone: Zone | undefined;
  readonly #years: LogYears;
  readonly #last: LastLine;
  #day: StampedDay | undefined;
  #lastStamp: string | undefined;
  #lastTime = NaN;

  constructor(private readonly context: InputContext) {
    const timezone = this.#timezone = context.options.timezone;
    this.#zone = timezone === undefined ? undefined : zoneNamed(timezone);
    this.#years = new LogYears(context);
    this.#last = context.read.shared(LastLine);
  }

  save(): Pick<SavedLog, "time" | "years"> {
    const { time } = this.#last;
    return { time: Number.isFinite(time) ? time : undefined, years: this.#years.save() };
  }

  restore({ time = -Infinity, years }: SavedLog): void {
    this.#last.time = time;
    this.#years.restore(years);
  }

  /** The Unix seconds of a line. */
  time({ stamp, outerStamp }: LogLine): number {
    if (stamp === this.#lastStamp) return this.#lastTime;
    const outer = outerStamp !== undefined && ZONED.test(outerStamp)
      ? parseTime(outerStamp, { timezone: this.#timezone })
      : undefined;
    const time = this.#read(stamp, outer);
    this.#lastStamp = stamp;
    return this.#lastTime = this.#last.time = time;
  }

  #read(stamp: string, outer: number | undefined): number {
    let day = this.#day;
    if (day === undefined || !isOn(day, stamp)) {
      day = this.#day = this.#dayOf(stamp, outer);
      if (day?.namesZone === false && outer === undefined) this.context.noticeUtc();
    }
    if (day === undefined) return parseTime(stamp);

    const at = day.before.length;
    const hour = digits(stamp, at, at + 2);
    const minute = digits(stamp, at + 3, at + 5);
    const second = digits(stamp, at + 6, at + 8);
    if (!(hour < 24 && minute < 60 && second <= 60)) {
      throw new InputError(`${show(stamp)} is not a time of day; correct it`);
    }
    const wall = day.midnight + hour * HOUR + minute * 60 + second;
    const whole = day.namesZone ? wall : this.#instant(wall, outer);
    return withFraction(whole, stamp.slice(at + CLOCK_LENGTH + 1, stamp.length - day.after.length));
  }

  #dayOf(stamp: string, outer: number | undefined): StampedDay | undefined {
    const [, before, after] = AROUND_CLOCK.exec(stamp) ?? [];
    if (before === undefined) return undefined;
    if (after === "" && !/\d{4}/.test(before)) {
      return { before, after, midnight: this.#years.place(before, outer), namesZone: false };
    }
    // A zone in the stamp outranks the one given, so then it makes no difference which is given.
    const zone = isOwnAbbreviation(after.trim(), this.#timezone) ? "" : after;
    const midnightIn = (timezone?: string) => parseTime(`${before}00:00:00${zone}`, { timezone });
    const midnight = midnightIn(this.#timezone && "UTC");
    this.#years.note(midnight, stamp);
    return { before, after, midnight, namesZone: midnightIn("+01:00") === midnight };
  }

  #instant(wall: number, outer: number | undefined): number {
    const zone = this.#zone;
    if (zone === undefined) return outer === undefined ? wall : inZoneShownBy(outer, wall);
    // When summer time ends, the clock shows an hour twice. `zone` gives the first of the two.
    const first = zone(wall);
    const setBack = zone(wall + 2 * HOUR) - first - 2 * HOUR;
    if (setBack <= 0 || zone(wall + setBack) === first + setBack) return first;
    const last = this.#last.time;
    return last > first + DISORDER && last <= first + setBack + DISORDER ? first + setBack : first;
  }
}

/** Whether a stamp differs from those of `day` only in its clock. */
function isOn({ before, after }: StampedDay, stamp: string): boolean {
  if (!stamp.startsWith(before) || !stamp.endsWith(after)) return false;
  const [clockEnd, end] = [before.length + CLOCK_LENGTH, stamp.length - after.length];
  return clockEnd === end ||
    (stamp.charCodeAt(clockEnd) === DOT && digits(stamp, clockEnd + 1, end) >= 0);
}

/** The number that part of a text spells; NaN if it has anything but digits. */
function digits(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    number = number * 10 + digit;
  }
  return number;
}

/** Rounds once, so that the result equals the same instant read from a table. */
function withFraction(seconds: number, fraction: string): number {
  if (fraction === "") return seconds;
  if (fraction.length > 6 && seconds >= 0) return Number(`${seconds}.${fraction}`);
  const scale = 10 ** Math.min(fraction.length, 6);
  return (seconds * scale + digits(fraction, 0, Math.min(fraction.length, 6))) / scale;
}

/** Two loggers stamp a line within moments, so whole quarters of an hour between them are a zone. */
function inZoneShownBy(outer: number, wall: number): number {
  const offset = Math.round((wall - outer) / (HOUR / 4)) * (HOUR / 4);
  const isZone = Math.abs(offset) <= 14 * HOUR && Math.abs(wall - offset - outer) < 5;
  return isZone ? wall - offset : wall;
}
