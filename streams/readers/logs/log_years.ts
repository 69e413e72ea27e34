import { show } from "../../../lib/edge.ts";
import { monthNamed } from "../../values/calendar_names.ts";
import { wallClock } from "../../values/dates.ts";
import { InputError } from "../../values/input_error.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { SavedYears } from "./saved_log.ts";

const DAY = 86_400;
/** A step back of more than this is a step forward, over New Year. */
const HALF_YEAR = 183 * DAY;
/** A line can be this much older than the one above it, and so belong to the year before. */
const MOST_STALE = 62 * DAY;
const YEAR = option("year");

/** The day of the last line read in any log, for a file that continues another. */
class LastDay {
  midnight: number | undefined;
}

/** Gives a year to each of a log's days that has none. Days are their midnights, as if in UTC. */
export class LogYears {
  readonly #last: LastDay;
  /** The day before the last. If a stray line came between, the log goes on from there. */
  #beforeLast: number | undefined;
  #started = false;
  #guessed = false;

  constructor(private readonly context: InputContext) {
    this.#last = context.read.shared(LastDay);
  }

  save(): SavedYears {
    return { last: this.#last.midnight, beforeLast: this.#beforeLast, isGuessed: this.#guessed };
  }

  restore({ last, beforeLast, isGuessed }: SavedYears): void {
    [this.#last.midnight, this.#beforeLast, this.#guessed] = [last, beforeLast, isGuessed];
    this.#started = last !== undefined;
  }

  /** Notes a day that came with its year. */
  note(midnight: number, stamp: string): void {
    if (this.#guessed && Math.abs(midnight - (this.#last.midnight ?? midnight)) > 300 * DAY) {
      this.context.notice(
        phrase`the date ${stamp} does not fit the year assumed for the lines above it; give ${YEAR}`,
        "misfit",
      );
    }
    this.#moveTo(midnight);
  }

  /** The day that `Mar  5` stands for. `near` is a time that a second logger gave the line. */
  place(date: string, near: number | undefined): number {
    const [name, day] = date.split(/\.? +/);
    const inYear = (year: number) => wallClock([year, monthNamed(name), +day], [0, 0, 0]);
    if (Number.isNaN(inYear(2000))) {
      throw new InputError(`${show(date.trim())} is not a date on the calendar; correct it`);
    }
    const year = near === undefined ? this.#yearOf(inYear) : nearestYear(inYear, near);
    if (Number.isNaN(inYear(year))) {
      throw new InputError(
        phrase`${year} has no 29 February; give the log's first year as ${YEAR}`,
      );
    }
    this.#moveTo(inYear(year));
    return inYear(year);
  }

  #moveTo(midnight: number): void {
    if (this.#started && midnight !== this.#last.midnight) this.#beforeLast = this.#last.midnight;
    this.#last.midnight = midnight;
    this.#started = true;
  }

  #yearOf(inYear: (year: number) => number): number {
    const { year, follow } = this.context.options;
    const last = this.#last.midnight;
    if (last !== undefined && (this.#started || follow)) return this.#yearAfter(last, inYear);
    // Rotated files may be named in either order.
    if (year !== undefined) return last === undefined ? year : nearestYear(inYear, last);

    const written = (this.context.modified ?? Date.now() / 1000) + DAY;
    let guess = yearAt(written);
    while (guess > 1970 && !(inYear(guess) < written)) guess--;
    this.context.notice(
      phrase`its dates have no year, so assuming it starts in ${guess}; ${YEAR} overrides`,
      "year",
    );
    this.#guessed = true;
    return guess;
  }

  #yearAfter(last: number, inYear: (year: number) => number): number {
    const before = this.#beforeLast;
    if (before !== undefined) {
      const resumed = nearestYear(inYear, before);
      if (Math.abs(inYear(resumed) - before) <= DAY) return resumed;
    }
    const year = nearestYear(inYear, last);
    // From January to October is a long silence, rather than a step back into the year before.
    return year < yearAt(last) && last - inYear(year) > MOST_STALE ? year + 1 : year;
  }
}

function yearAt(time: number): number {
  return new Date(time * 1000).getUTCFullYear();
}

function nearestYear(inYear: (year: number) => number, time: number): number {
  const year = yearAt(time);
  return [year, year + 1, year - 1].find((each) => Math.abs(inYear(each) - time) <= HALF_YEAR) ??
    year;
}
