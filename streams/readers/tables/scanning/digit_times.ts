import { type DateOrder, wallClock, yearEndingIn } from "../../../values/dates.ts";
import type { Zone } from "../../../values/time_zone.ts";
import type { PlainUnit } from "../row_times.ts";
import { BYTES, type CellBlock } from "./cell_block.ts";

const { SPACE, PLUS, DASH, POINT, ZERO, COLON, LETTER_T, LETTER_Z } = BYTES;
const [SLASH, LETTER_A, LETTER_M, LETTER_P] = new TextEncoder().encode("/AMP");

const ISO_DAY_LENGTH = 10;
/** Where a day ends that is none: past the end of any cell. */
const NO_DAY = 2 ** 30 - 1;
const MOST_DECIMALS = 9;
const POWERS_OF_TEN = Array.from({ length: MOST_DECIMALS + 1 }, (_, power) => 10 ** power);
/** Stands for two bytes that are not digits. It keeps any number made of them negative. */
const NO_DIGITS = -100_000;

/** How a column's times are to be read. */
export interface TimeRules {
  readonly unit: PlainUnit;
  /** The zone of dates that name none. */
  readonly zone: Zone | undefined;
  /** The order of day and month, once it is known. */
  readonly order: DateOrder | undefined;
}

/** Reads numbers, and dates in digits with a clock, straight from bytes. Any other cell is NaN. */
export class DigitTimes {
  // Rows tend to be in order, so a day is mostly the same as the last.
  #day = 0;
  #midnight = NaN;

  /** Writes the time of each cell in a column to `times`, by row. `clock` may be a second column. */
  read(
    block: CellBlock,
    rules: TimeRules & { column: number; clock: number; width: number },
    times: Float64Array,
  ): void {
    const { bytes, starts, ends, kinds, rows } = block;
    const { column, clock, width, order, zone, unit: { least, bound, perSecond } } = rules;
    for (let row = 0, cell = column; row < rows; row++, cell += width) {
      let value = kinds[cell];
      if (value < 0) {
        const end = ends[cell];
        const start = afterSpace(bytes, starts[cell], end);
        const dayEnd = this.#readDay(bytes, start, end, order);
        if (clock >= 0) {
          const other = cell + clock - column;
          times[row] = dayEnd === end && kinds[other] < 0
            ? this.#atClock(bytes, afterSpace(bytes, starts[other], ends[other]), ends[other], zone)
            : NaN;
          continue;
        }
        if (dayEnd < end) {
          const isJoined = bytes[dayEnd] === LETTER_T || bytes[dayEnd] === SPACE;
          times[row] = isJoined ? this.#atClock(bytes, dayEnd + 1, end, zone) : NaN;
          continue;
        }
        value = number(bytes, start, end, perSecond === 1);
      }
      times[row] = clock < 0 && value >= least && value < bound ? value / perSecond : NaN;
    }
  }

  /** Takes `2024-03-05`, `3/5/24` or `05.03.2024` for the day, and gives where that ends. */
  #readDay(bytes: Uint8Array, start: number, end: number, order: DateOrder | undefined): number {
    if (bytes[start + 4] === DASH && bytes[start + 7] === DASH) {
      const year = 100 * twoDigits(bytes, start) + twoDigits(bytes, start + 2);
      this.#setDay(year, twoDigits(bytes, start + 5), twoDigits(bytes, start + 8));
      return start + ISO_DAY_LENGTH;
    }
    if (order !== "mdy" && order !== "dmy") return NO_DAY;
    const firstEnd = start + shortLength(bytes, start);
    const secondEnd = firstEnd + 1 + shortLength(bytes, firstEnd + 1);
    const mark = bytes[firstEnd];
    if ((mark !== SLASH && mark !== POINT) || bytes[secondEnd] !== mark) return NO_DAY;
    const first = shortNumber(bytes, start);
    const second = shortNumber(bytes, firstEnd + 1);
    const high = twoDigits(bytes, secondEnd + 1);
    const low = secondEnd + 5 <= end ? twoDigits(bytes, secondEnd + 3) : NO_DIGITS;
    const year = low < 0 ? yearEndingIn(high) : 100 * high + low;
    if (order === "mdy") this.#setDay(year, first, second);
    else this.#setDay(year, second, first);
    return secondEnd + (low < 0 ? 3 : 5);
  }

  #setDay(year: number, month: number, day: number): void {
    const date = (year | month | day) < 0 ? 0 : (year * 100 + month) * 100 + day;
    if (date === this.#day) return;
    this.#day = date;
    this.#midnight = date === 0 ? NaN : wallClock([year, month, day], [0, 0, 0]);
  }

  /** The time on that day of a clock such as `09:15:00.25Z` or `9:15 PM`. */
  #atClock(bytes: Uint8Array, start: number, end: number, zone: Zone | undefined): number {
    let hour = shortNumber(bytes, start);
    const hourEnd = start + shortLength(bytes, start);
    const minute = twoDigits(bytes, hourEnd + 1);
    const hasSeconds = hourEnd + 3 < end && bytes[hourEnd + 3] === COLON;
    const second = hasSeconds ? twoDigits(bytes, hourEnd + 4) : 0;
    const clockEnd = hourEnd + (hasSeconds ? 6 : 3);
    if (bytes[hourEnd] !== COLON || clockEnd > end || (hour | minute | second) < 0) return NaN;
    if (hour > 23 || minute > 59 || second > 59) return NaN;

    let at = clockEnd;
    if (hasSeconds && at < end && bytes[at] === POINT) at = endOfDigits(bytes, at + 1, end);
    const half = bytes[end - 2];
    const hasHalf = bytes[end - 1] === LETTER_M && (half === LETTER_A || half === LETTER_P) &&
      afterSpace(bytes, at, end) === end - 2 && hour <= 12;
    if (hasHalf) hour = hour % 12 + (half === LETTER_P ? 12 : 0);
    const wall = this.#midnight + hour * 3600 + minute * 60 + second;
    if (Number.isNaN(wall)) return NaN;
    const seconds = at < end && !hasHalf
      ? wall - offset(bytes, at, end)
      : zone === undefined
      ? wall
      : zone(wall);
    return at === clockEnd ? seconds : withFraction(seconds, bytes, clockEnd + 1, at);
  }
}

function afterSpace(bytes: Uint8Array, at: number, end: number): number {
  return at < end && bytes[at] === SPACE ? at + 1 : at;
}

/** The length of a number that has one digit or two, and below its value. */
function shortLength(bytes: Uint8Array, at: number): number {
  return (bytes[at + 1] - ZERO) >>> 0 < 10 ? 2 : 1;
}

function shortNumber(bytes: Uint8Array, at: number): number {
  if (shortLength(bytes, at) === 2) return twoDigits(bytes, at);
  return (bytes[at] - ZERO) >>> 0 < 10 ? bytes[at] - ZERO : NO_DIGITS;
}

function twoDigits(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? 10 * tens + ones : NO_DIGITS;
}

function endOfDigits(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && (bytes[at] - ZERO) >>> 0 < 10) at++;
  return at;
}

function integer(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) value = value * 10 + (bytes[at] - ZERO);
  return value;
}

function number(bytes: Uint8Array, start: number, end: number, mayHaveFraction: boolean): number {
  const point = endOfDigits(bytes, start, end);
  if (point === start || point - start > 16) return NaN;
  const whole = integer(bytes, start, point);
  if (point === end) return whole;
  const hasFraction = bytes[point] === POINT && endOfDigits(bytes, point + 1, end) === end;
  return hasFraction && mayHaveFraction ? withFraction(whole, bytes, point + 1, end) : NaN;
}

/** One division of exact integers rounds once, and so gives what reading the decimal text would. */
function withFraction(whole: number, bytes: Uint8Array, start: number, end: number): number {
  if (start === end || !(whole >= 0)) return NaN;
  while (end > start && bytes[end - 1] === ZERO) end--;
  if (end - start > MOST_DECIMALS) return NaN;
  const scale = POWERS_OF_TEN[end - start];
  const scaled = whole * scale + integer(bytes, start, end);
  return scaled <= Number.MAX_SAFE_INTEGER ? scaled / scale : NaN;
}

/** Seconds east of UTC for `Z`, `+01:00` or `+0100`. */
function offset(bytes: Uint8Array, at: number, end: number): number {
  const sign = bytes[at];
  if (sign === LETTER_Z) return end === at + 1 ? 0 : NaN;
  const isShaped = (sign === PLUS || sign === DASH) &&
    end - at === (bytes[at + 3] === COLON ? 6 : 5);
  if (!isShaped) return NaN;
  const hours = twoDigits(bytes, at + 1);
  const minutes = twoDigits(bytes, end - 2);
  if ((hours | minutes) < 0 || hours > 23 || minutes > 59) return NaN;
  return (sign === PLUS ? 1 : -1) * (hours * 3600 + minutes * 60);
}
