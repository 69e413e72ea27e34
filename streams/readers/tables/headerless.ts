import { orderShownBy } from "../../values/dates.ts";
import type { Role } from "../parsing/settings.ts";
import { parseTime } from "../../values/time.ts";
import { type ColumnLayout, edgeColumns, indicesOf, NO_COLUMNS } from "./columns.ts";
import { COMPACT_DAY, PLAIN_CLOCK } from "./date_and_clock.ts";
import { isStatus } from "../../values/status.ts";
import type { TableRules } from "./table_rules.ts";

/** The cells of the rows by which a layout is guessed. */
export type SampleCells = readonly (readonly string[])[];

/** SocioPatterns' sensors report every 20 seconds. */
const CONTACT_PERIOD = 20;
/** Each column searched for statuses costs a pass over the sample. */
const MOST_SEARCHED_COLUMNS = 100;

/** Whether more than half of some items pass a test. */
export function mostly<Item>(
  items: readonly Item[],
  test: (item: Item, i: number) => boolean,
): boolean {
  return items.filter(test).length * 2 > items.length;
}

/** Whether a cell could be a time, in either date order. */
export function isTime(cell: string | undefined): boolean {
  if (cell === undefined || !/\d/.test(cell)) return false;
  return /^\s*\d+,\d+\s*$/.test(cell) || !Number.isNaN(anyTime(cell));
}

/** A cell's time in either date order, or NaN. */
export function anyTime(cell: string): number {
  try {
    return parseTime(cell, {
      dateOrder: orderShownBy(cell) === "mdy" ? "mdy" : "dmy",
      timezone: "UTC",
    });
  } catch {
    return NaN;
  }
}

/** What a sample shows of one column. */
class ColumnSample {
  readonly numbers: number[];
  readonly distinct: Set<number>;
  /** Most cells are times; a few bad rows must not change the layout. */
  readonly timeLike: boolean;
  /** Most cells are dates, or Unix times between 1973 and 2039 in some unit. */
  readonly dated: boolean;
  readonly sorted: boolean;

  constructor(rows: SampleCells, index: number) {
    const cells = rows.map((row) => row[index] ?? "");
    const times = cells.filter(isTime);
    const isDated = (cell: string) => {
      const time = Number.isNaN(Number(cell)) ? NaN : parseTime(cell);
      return Number.isNaN(time)
        ? /\d\D+\d+\D+\d|[a-z]{3}/i.test(cell)
        : time >= 1e8 && time < 2.2e9;
    };
    this.numbers = times.map(Number);
    this.distinct = new Set(this.numbers);
    this.timeLike = times.length * 2 >= cells.length;
    this.dated =
      times.filter((cell) => !/^\s*\+/.test(cell) && isDated(cell)).length * 2 > cells.length;
    this.sorted = this.numbers.every((value, i) => i === 0 || value >= this.numbers[i - 1]);
  }

  get periodic(): boolean {
    return this.numbers.every((value) => value % CONTACT_PERIOD === 0);
  }

  /** The share of this column's values that `other` has too. */
  shareIn(other: ColumnSample): number {
    return [...this.distinct].filter((value) => other.distinct.has(value)).length /
      this.distinct.size;
  }
}

function isTimeFirst([first, second, third, fourth]: ColumnSample[], width: number): boolean {
  // Ten-digit phone numbers pass for Unix times, but they recur on both ends of edges.
  if (first.dated && second.dated && third.dated) {
    return first.shareIn(second) === 0 && third.shareIn(second) > 0.5 && !fourth.dated;
  }
  if (!first.timeLike || fourth.dated || (third.dated && !second.dated)) return false;
  if (first.dated && !second.dated) return true;
  if (!third.timeLike) return !second.timeLike && !fourth.timeLike;
  if (!first.sorted || third.dated) return false;
  const classes = width === 5 && !fourth.timeLike;
  const ticks = first.periodic && !second.periodic && !third.periodic;
  if (ticks && (classes || (first.distinct.size > 1 && !third.sorted))) return true;
  // The two ends of an edge draw on the same names, and times do not.
  return !third.sorted && first.distinct.size >= 20 &&
    third.shareIn(second) > 0.5 && first.shareIn(second) < 0.2;
}

/** The index of the time in rows without a header; nothing when the sample cannot tell. */
function likelyTimeColumn(rows: SampleCells): number | undefined {
  const columns = [0, 1, 2, 3].map((index) => new ColumnSample(rows, index));
  const [, , third, fourth] = columns;
  const date = [0, 2].find((index) => hasClockAfter(rows, index));
  if (date !== undefined) return date;
  if (isTimeFirst(columns, rows[0].length)) return 0;
  if (!third.timeLike) return fourth.timeLike ? 3 : undefined;
  if (!fourth.timeLike || third.dated) return 2;
  if (fourth.dated || third.numbers.every((weight) => Math.abs(weight) === 1)) return 3;
  if (fourth.distinct.size === 1 && third.distinct.size > 1) return 2;
  if (third.distinct.size === 1 && fourth.distinct.size > 1) return 3;
  return third.sorted === fourth.sorted ? undefined : third.sorted ? 2 : 3;
}

/** The layout of rows without a header: the positions asked for, and the usual ones for the rest. */
export function positionalLayout(
  rows: SampleCells,
  { columns, timeColumn }: TableRules,
): ColumnLayout | undefined {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const blanks = Array<string>(width).fill("");
  const asked = (role: Role) => indicesOf(columns[role], blanks, blanks);
  const roles = (Object.keys(columns) as Role[]).filter((role) => columns[role] !== undefined);
  if (roles.some((role) => asked(role).length === 0)) return undefined;
  const [arrival = -1] = asked("arrival");
  const [duration = -1] = asked("duration");
  const [id = -1] = asked("id");
  const unclaimed = rows.map((row) =>
    row.slice(0, 5).map((cell, i) => [arrival, duration, id].includes(i) ? "" : cell)
  );
  const [time = timeColumn ?? likelyTimeColumn(unclaimed), askedClock] = asked("time");
  const taken = roles.flatMap(asked);
  if (time === undefined || (columns.time === undefined && taken.includes(time))) return undefined;
  const clock = askedClock ??
    (!taken.includes(time + 1) && hasClockAfter(rows, time) ? time + 1 : -1);
  const spare = [0, 1, 2, 3, 4, 5].filter((index) => ![time, clock, ...taken].includes(index));
  const [[from], to] = [asked("from"), asked("to")].map((at) =>
    at.length > 0 ? at : spare.splice(0, 1)
  );
  const layout = { ...NO_COLUMNS, from, to, time, clock, arrival, duration, id };
  const statuses = statusColumns(rows, width, edgeColumns(layout));
  return { ...layout, statuses, outcomes: asked("status"), directions: asked("direction") };
}

/** Without a name, as in Asterisk's call records, a status column is known by most of its words. */
function statusColumns(rows: SampleCells, width: number, used: readonly number[]): number[] {
  return Array.from({ length: Math.min(width, MOST_SEARCHED_COLUMNS) }, (_, index) => index)
    .filter((index) => !used.includes(index) && mostly(rows, (row) => isStatus(row[index] ?? "")));
}

function hasClockAfter(rows: SampleCells, date: number): boolean {
  const isPair = ([day = "", clock = ""]: readonly string[]) =>
    /^\d+[-/.]\w+[-/.]\d+$|^\d{8}$/.test(day.trim()) &&
    (PLAIN_CLOCK.test(clock.trim()) ||
      (COMPACT_DAY.test(day.trim()) && /^\s*\d{6}\s*$/.test(clock)));
  return mostly(rows, (row) => isPair(row.slice(date, date + 2)));
}
