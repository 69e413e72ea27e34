import { show } from "../../../lib/edge.ts";
import { InputError } from "../../values/input_error.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { TimeColumns } from "./columns.ts";

/** Days from 1900 to the years 1995 to 2036, with or without a time of day. */
export const SERIAL_DATE = /^(?:3[5-9]|4\d)\d{3}(?:\.\d+)?$/;
export const COMPACT_DAY = /^((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)$/;
export const PLAIN_CLOCK = /^\d\d?(?::\d\d|\s?[ap]m)/i;

const DAY_SECONDS = 86_400;
const SERIAL_OF_1970 = 25_569;
/** Programs that have no type for a clock put it on the first day of their calendar. */
const DUMMY_DAY = /^(?:(?:1899-12-3[01]|1900-01-01|1970-01-01|12\/30\/1899)[T ]|T)(?=\d)/;
const MARKED_CLOCK = /^(\d\d?) ?[.h-] ?([0-5]\d)(?:[.m-]([0-5]\d)s?)?(\s?[ap]m| uhr)?$/i;
const BARE_CLOCK = /^(\d{1,6})((?<=\d{5})\.\d+)?(Z|[+-]\d\d:?\d\d)?$/;
const MIDNIGHT = /[ T](?:0?0:00(?::00(?:\.0+)?)?(?:Z|([+-]\d\d:?\d\d))?|12:00(?::00)? ?AM)$/i;

/** Makes one time of a table's date column and its clock column. */
export class DateAndClock {
  /** 4 for `0915`, 6 for `091500`. Spreadsheets drop the zeros in front, so one row cannot tell. */
  #digits: 4 | 6 | undefined;
  #datesAreWhole = false;

  constructor(private readonly context: InputContext) {}

  join(date: string, clock: string, chosen: TimeColumns["chosen"]): string {
    if (chosen !== undefined && !PLAIN_CLOCK.test(clock)) return chosen === "time" ? date : clock;
    if (date.length + clock.length > 200) return date;
    const written = clock.replace(DUMMY_DAY, "");
    const isPart = [PLAIN_CLOCK, MARKED_CLOCK, BARE_CLOCK, /^0?[.,]\d+$/].some((form) =>
      form.test(written)
    );
    if (clock !== "" && !isPart && /\d/.test(clock)) return clock;

    // Beside a date that has its own clock, "Call Time" is a length.
    const day = date.replace(MIDNIGHT, "");
    if (/\d:\d\d|^\d{9,}(?:\.\d+)?$|^\d{8}[T _]\d/.test(day)) this.#datesAreWhole = true;
    if (this.#datesAreWhole && (day !== date || /\d:\d\d|\d{9}|^\d{8}[T _]/.test(date))) {
      return date;
    }
    if (day !== date && /^\d{1,5}$/.test(written) && this.#digits === undefined) return date;

    const calendarDay = this.#calendarDay(day);
    if (clock === "") return calendarDay ?? date;
    if (calendarDay === undefined) return PLAIN_CLOCK.test(clock) ? `${day} ${clock}` : clock;
    const offset = /[Z+]|:.*-/.test(written) ? "" : MIDNIGHT.exec(date)?.[1] ?? "";
    return `${calendarDay} ${this.#withColons(written)} ${offset}`.trimEnd();
  }

  /** The day as `parseTime` reads it; nothing for a weekday or a mere count of days. */
  #calendarDay(day: string): string | undefined {
    if (!/^\d+$/.test(day)) {
      return /\d\D+\d/.test(day) && Number.isNaN(Number(day)) ? day : undefined;
    }
    if (COMPACT_DAY.test(day)) return day.replace(COMPACT_DAY, "$1-$2-$3");
    if (SERIAL_DATE.test(day)) {
      const seconds = (Number(day) - SERIAL_OF_1970) * DAY_SECONDS;
      return new Date(seconds * 1000).toISOString().slice(0, 10);
    }
    if (day.length < 6 || day.length > 8) return undefined;
    if (day.length === 6 && this.context.options.dateOrder === undefined) {
      throw new InputError(
        phrase`the date ${show(day)} could begin with its year or end with it; say which with ${
          option("dateOrder")
        }`,
      );
    }
    return day.padStart(day.length === 6 ? 6 : 8, "0").replace(/^(..)(..)/, "$1/$2/");
  }

  #withColons(clock: string): string {
    if (PLAIN_CLOCK.test(clock)) return clock;
    if (/^0?[.,]\d+$/.test(clock)) {
      // A spreadsheet's clock is a fraction of a day.
      const seconds = Math.round(Number(clock.replace(",", ".")) * DAY_SECONDS);
      return seconds === DAY_SECONDS
        ? "24:00"
        : new Date(seconds * 1000).toISOString().slice(11, 19);
    }
    const marked = MARKED_CLOCK.exec(clock);
    if (marked) {
      const [, hour, minute, second = "00", half = ""] = marked;
      return this.#announced(clock, `${hour}:${minute}:${second}${/uhr/i.test(half) ? "" : half}`);
    }
    const [, digits, fraction = "", zone = ""] = BARE_CLOCK.exec(clock) ?? [];
    if (digits === undefined) return clock;
    const size = digits.length > 4 ? 6 : this.#digits ?? (digits.length === 4 ? 4 : undefined);
    if (size === undefined || size !== (this.#digits ??= size)) {
      const remedy = phrase`write clocks as 09:15:00, or choose one column with ${
        option("columns")
      }`;
      throw new InputError(
        phrase`cannot tell hours from minutes in the clock ${
          show(clock)
        } and those above it; ${remedy}`,
      );
    }
    const [hour, minute, second = "00"] = digits.padStart(size, "0").match(/../g) ?? [];
    return this.#announced(clock, `${hour}:${minute}:${second}${fraction}${zone}`);
  }

  #announced(written: string, clock: string): string {
    this.context.notice(`reading clocks such as ${show(written)} as ${clock}`, "clock");
    return clock;
  }
}
