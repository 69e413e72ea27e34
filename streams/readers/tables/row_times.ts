import { show } from "../../../lib/edge.ts";
import { type DateOrder, orderShownBy } from "../../values/dates.ts";
import { InputError } from "../../values/input_error.ts";
import { RecentMap } from "../../values/recent_map.ts";
import {
  FIRST_MILLISECOND,
  parseDuration,
  parseTime,
  type TimeUnit,
  unitOf,
} from "../../values/time.ts";
import { isOwnAbbreviation } from "../../values/time_zone.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { DATE_KEYS } from "./column_names.ts";
import { columnName } from "./column_wording.ts";
import { type ColumnLayout, edgeColumns } from "./columns.ts";
import { COMPACT_DAY, DateAndClock, SERIAL_DATE } from "./date_and_clock.ts";
import { type Cell, textAt } from "./row_cells.ts";
import type { TableRules } from "./table_rules.ts";
import { zoneIn } from "./zones.ts";

/** A row's times as text, which may have to wait for the order of day and month. */
export interface WrittenTimes {
  readonly time: string;
  readonly arrival: string;
  readonly duration: string;
  readonly timeZone: string | undefined;
  readonly arrivalZone: string | undefined;
  /** The two times come from different machines, whose clocks may disagree. */
  readonly mayBeSkewed: boolean;
}

/** Numbers from `least` and below `bound` are seconds once divided by `perSecond`. */
export interface PlainUnit {
  readonly least: number;
  readonly bound: number;
  readonly perSecond: number;
}

const UNIT_NAMES = { ms: "milliseconds", us: "microseconds", ns: "nanoseconds" };
const PLAIN_UNITS: Partial<Record<TimeUnit, PlainUnit>> = {
  s: { least: 0, bound: FIRST_MILLISECOND, perSecond: 1 },
  // This stops short of 14 digits, which may be a date.
  ms: { least: FIRST_MILLISECOND, bound: 1e13, perSecond: 1e3 },
  us: { least: 1e14, bound: Number.MAX_SAFE_INTEGER, perSecond: 1e6 },
};
/** In a column named like a date, eight digits may be a day. */
const UNIX_SECONDS = { least: 1e8, bound: FIRST_MILLISECOND, perSecond: 1 };
const NO_NUMBERS = { least: 0, bound: 0, perSecond: 1 };
const DAYS_TO_1904 = 1462;
const SMALL_INTEGER = /^\d{1,11}$/;
const DECIMAL_COMMA = /^[+-]?\d+,\d+$/;
/** Unix milliseconds, as .NET and PowerShell write them in JSON. */
const DOT_NET_DATE = /^\/Date\((-?\d{1,14})(?:[+-]\d{4})?\)\/$/;
const NEEDS_NO_ZONE = /^[\d.]+$|:\d\d(?:[.,]\d+)? ?(?:Z|[A-Z]{3,5}|[+-]\d\d:?\d\d)$/;
const DAY_ALONE = /^\d{1,4}[-/. ]+\p{L}*\d*[-/., ]+\d{1,4}$/u;
const CLOCK_ALONE = /^\s*\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]m)?\s*$/i;

/** Reads the times of one table, and says what it assumed about them. */
export class RowTimes {
  /** Whether `1,234` is known to be a decimal. */
  decimalComma = false;
  /** The order of day and month, once it is known. */
  order: DateOrder | undefined;
  readonly #dateAndClock: DateAndClock;
  /** What each cell of a zone column names; empty for no zone that is known. */
  readonly #zones = new RecentMap<string>(1000);
  readonly #since1904: boolean;
  #unit: TimeUnit | undefined;
  /** True until the first time has been seen. */
  #mayBeSerial: boolean;
  #isFirstRow = true;
  #noticedUnit: TimeUnit = "s";
  #last = { text: "", zone: undefined as string | undefined, time: NaN };

  constructor(
    private readonly context: InputContext,
    { hasSerialDates = false, since1904 = false }: TableRules,
  ) {
    this.#since1904 = since1904 && (context.options.timeUnit ?? "excel") === "excel";
    this.#unit = context.options.timeUnit;
    this.#mayBeSerial = hasSerialDates;
    this.#dateAndClock = new DateAndClock(context);
    this.order = context.options.dateOrder;
  }

  /** The numbers that may be turned into times with nothing more to say about them. */
  plainUnit({ keys, time }: ColumnLayout): PlainUnit {
    const { timeUnit } = this.context.options;
    const unit = timeUnit ?? this.#noticedUnit;
    if (timeUnit === undefined && unit === "s" && DATE_KEYS.includes(keys[time])) {
      return UNIX_SECONDS;
    }
    return PLAIN_UNITS[unit] ?? NO_NUMBERS;
  }

  writtenIn(cells: readonly Cell[], layout: ColumnLayout): WrittenTimes {
    const time = this.#timeIn(cells, layout);
    if (this.#isFirstRow) this.#lookForClock(time, cells, layout);
    const zone = layout.zone < 0 ? undefined : this.#zoneOf(cells, layout, time);
    const { timeZone = zone, arrivalZone = zone, preset, keys } = layout;
    const arrival = this.#from1900(textAt(cells, layout.arrival));
    const duration = textAt(cells, layout.duration);
    const sent = time && !arrival && !duration &&
      this.context.options.columns?.time === undefined &&
      preset?.sent?.((key) => textAt(cells, keys.indexOf(key)));
    return sent
      ? { time: sent, arrival: time, duration, timeZone, arrivalZone, mayBeSkewed: true }
      : { time, arrival, duration, timeZone, arrivalZone, mayBeSkewed: false };
  }

  /** The order of day and month that a row shows, while that is not known. */
  orderShownIn({ time, arrival }: WrittenTimes): ReturnType<typeof orderShownBy> {
    if (this.order !== undefined) return undefined;
    const shown = orderShownBy(time);
    return arrival === "" || shown === "dmy" || shown === "mdy"
      ? shown
      : orderShownBy(arrival) ?? shown;
  }

  seconds(written: WrittenTimes): { time: number; arrival: number } {
    const time = this.#time(written.time, written.timeZone);
    const arrival = written.arrival !== ""
      ? this.#time(written.arrival, written.arrivalZone)
      : time + (written.duration === "" ? 0 : this.#duration(written.duration));
    if (arrival >= time && arrival < Infinity) return { time, arrival };
    const problem = `the arrival ${show(written.arrival)} is before the time ${show(written.time)}`;
    if (!written.mayBeSkewed) throw new InputError(`${problem}; correct one of them`);
    this.context.notice(
      phrase`${problem}, so using the arrival for both; if it is local time, add ${
        option("timezone")
      }`,
      "skew",
    );
    return { time: arrival, arrival };
  }

  #timeIn(cells: readonly Cell[], { time, clock, chosen, keys }: ColumnLayout): string {
    const text = this.#from1900(textAt(cells, time));
    if (clock >= 0 && (chosen !== "time" || /:|[ap]m/i.test(textAt(cells, clock)))) {
      const written = textAt(cells, clock);
      const isHour = /^\d\d?$/.test(written) && /^(?:hour|heure|hora|ora)$/.test(keys[clock]);
      const isDayOfMonth = keys[time] === "day" && text.length <= 2 &&
        !/\d{7}|\d[-/]/.test(written);
      if ((isHour && keys.includes("minute")) || (isDayOfMonth && keys.includes("month"))) {
        throw new InputError("the time is spread over more than two columns; join them in one");
      }
      return this.#dateAndClock.join(text, isHour ? `${written}:00` : written, chosen);
    }
    const isDay = text.length === 8 && COMPACT_DAY.test(text) && DATE_KEYS.includes(keys[time]);
    if (!isDay || this.context.options.timeUnit !== undefined) return text;
    this.context.notice(
      phrase`taking ${show(text)} for a date; ${option("timeUnit")} overrides`,
      "day",
    );
    return text.replace(COMPACT_DAY, "$1-$2-$3");
  }

  #from1900(cell: string): string {
    return this.#since1904 && SERIAL_DATE.test(cell) ? String(Number(cell) + DAYS_TO_1904) : cell;
  }

  /** A column of clocks under an unknown name may as well hold lengths, so it is only proposed. */
  #lookForClock(time: string, cells: readonly Cell[], layout: ColumnLayout): void {
    this.#isFirstRow = false;
    if (!DAY_ALONE.test(time) || layout.clock >= 0) return;
    const used = edgeColumns(layout);
    const clock = cells.findIndex((cell, i) =>
      typeof cell === "string" && CLOCK_ALONE.test(cell) && !used.includes(i)
    );
    if (clock < 0) return;
    const remedy = option("columns", { time: `${layout.time + 1}+${clock + 1}` });
    this.context.notice(
      phrase`taking dates such as ${show(time)} for midnight; if ${
        columnName(layout, clock)
      } holds their clock, add ${remedy}`,
    );
  }

  #zoneOf(cells: readonly Cell[], layout: ColumnLayout, time: string): string | undefined {
    const cell = textAt(cells, layout.zone);
    // A column called just "zone" may be about anything, such as tariffs.
    const isSure = layout.keys[layout.zone] !== "zone";
    if (cell === "" || (!isSure && /^\d+$/.test(cell))) return undefined;
    let zone = this.#zones.get(cell);
    if (zone === undefined) {
      zone = zoneIn(cell) ?? "";
      this.#zones.set(cell, zone);
    }
    if (zone !== "" || !isSure || NEEDS_NO_ZONE.test(time)) return zone || undefined;
    const { timezone } = this.context.options;
    if (timezone === undefined) {
      const remedy = phrase`write Europe/Paris or +01:00, or name it with ${option("timezone")}`;
      throw new InputError(phrase`${show(cell)} is no time zone that Lightcone knows; ${remedy}`);
    }
    this.context.notice(`taking the unknown zone ${show(cell)} for ${timezone}`, "zone");
    return undefined;
  }

  #time(cell: string, zone: string | undefined): number {
    if (this.#mayBeSerial) this.#settleSerial(cell);
    const timeUnit = this.#unit;
    const { timezone } = this.context.options;
    // The first time is always looked at, since it may be a serial date.
    const isPlain = timeUnit === undefined && this.context.edges > 0 && SMALL_INTEGER.test(cell);
    if (isPlain) return Number(cell);
    if (cell === this.#last.text && zone === this.#last.zone) return this.#last.time;
    const milliseconds = cell[0] === "/" ? DOT_NET_DATE.exec(cell)?.[1] : undefined;
    if (milliseconds !== undefined) return parseTime(milliseconds, { timeUnit: "ms" });
    const text = this.#withPoint(cell);
    const meant = zone === undefined || isOwnAbbreviation(zone, timezone) ? timezone : zone;
    const time = parseTime(text, { timeUnit, timezone: meant, dateOrder: this.order });
    this.#last = { text: cell, zone, time };
    if (timeUnit === undefined) this.#remarkOnUnit(text);
    if ((zone ?? timezone) === undefined) this.#remarkOnZone(text, time);
    return time;
  }

  /** A bare number has the unit that times were said to have. */
  #duration(cell: string): number {
    const timeUnit = this.#unit ?? "s";
    const text = this.#withPoint(cell);
    const seconds = parseDuration(text);
    if (Number.isNaN(Number(text))) return seconds;
    return timeUnit === "excel" ? seconds * 86_400 : parseTime(seconds, { timeUnit });
  }

  #settleSerial(first: string): void {
    this.#mayBeSerial = false;
    if (this.#unit !== undefined || !SERIAL_DATE.test(first)) return;
    this.#unit = "excel";
    const notice = phrase`taking times such as ${first} for serial dates; ${
      option("timeUnit")
    } overrides`;
    this.context.notice(notice, "serial");
  }

  #withPoint(cell: string): string {
    if (!DECIMAL_COMMA.test(cell)) return cell;
    if (!/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell)) this.decimalComma = true;
    return this.decimalComma ? cell.replace(",", ".") : cell;
  }

  #remarkOnZone(text: string, time: number): void {
    const { options: { tellsOfZone }, edges } = this.context;
    const timeUnit = this.#unit;
    if (!tellsOfZone || edges > 0) return;
    if (time === parseTime(text, { timeUnit, timezone: "+01:00", dateOrder: this.order })) return;
    this.context.noticeUtc();
  }

  #remarkOnUnit(text: string): void {
    const { context } = this;
    const unit = unitOf(text);
    if (unit !== undefined && unit !== "s") {
      this.#noticedUnit = unit;
      context.notice(
        phrase`taking times such as ${text} for Unix ${UNIT_NAMES[unit]}; ${
          option("timeUnit")
        } overrides`,
        unit,
      );
    } else if (context.edges === 0 && SERIAL_DATE.test(text)) {
      const remedy = phrase`if it is a spreadsheet's serial date, add ${
        option("timeUnit", "excel")
      }`;
      context.notice(phrase`taking ${show(text)} for seconds; ${remedy}`, "serial");
    }
  }
}
