import { advice, option, phrase, type Wording } from "../../../values/wording.ts";

const YEAR = 365 * 86_400;
const LEAST_GAP = 2 * YEAR;
const FEWEST_TIMES = 5;
/** Up to one time in this many is few. */
const FEW = 10;
/** Smaller times are counted from some start, in a unit that is not known. */
const LEAST_DATE = 1e8;
/** Periods of 49 days reach from 1970 to 2106. The first and the last take all that is beyond. */
const PERIOD_BITS = 22;
const PERIODS = 1 << 10;
const LATEST = 2 ** 32;

/** How an input's times are spread, at the cost of one count for each. */
export class TimeSpread {
  readonly #counts = new Uint32Array(PERIODS);
  /** A period's first time stands for all of them. */
  readonly #firsts = new Float64Array(PERIODS);

  add(time: number): void {
    const period = time < 0 ? 0 : time < LATEST ? time >>> PERIOD_BITS : PERIODS - 1;
    if (this.#counts[period]++ === 0) this.#firsts[period] = time;
  }

  /** The periods that have times, in order. */
  get periods(): Period[] {
    const periods: Period[] = [];
    for (let i = 0, before = 0; i < PERIODS; before += this.#counts[i++]) {
      const count = this.#counts[i];
      if (count > 0) periods.push({ time: this.#firsts[i], count, before });
    }
    return periods;
  }
}

interface Period {
  readonly time: number;
  readonly count: number;
  /** How many times are in earlier periods. */
  readonly before: number;
}

/** Finds a few times that lie years from the rest, and further than the rest lie apart. */
export function doubtAboutTimes({ periods }: TimeSpread): Wording | undefined {
  const total = periods.reduce((sum, { count }) => sum + count, 0);
  if (total < FEWEST_TIMES) return undefined;
  const few = Math.ceil(total / FEW);
  const [first, middle, last] = [few, total >> 1, total - 1 - few]
    .map((rank) => periods.findLastIndex(({ before }) => before <= rank));
  if (periods[middle].time < LEAST_DATE) return undefined;
  const gap = Math.max(LEAST_GAP, periods[last].time - periods[first].time);
  const isAfterGap = periods.map(({ time }, i) => i > 0 && time - periods[i - 1].time > gap);
  const strays = periods.filter((_, i) =>
    (i < first ? isAfterGap.slice(i + 1, first + 1) : isAfterGap.slice(last + 1, i + 1))
      .includes(true)
  );
  if (strays.length === 0) return undefined;
  const count = strays.reduce((sum, { count }) => sum + count, 0);
  const [stray, usual] = [strays[0].time, periods[middle].time].map(dayOf);
  const remedy = advice`, or check ${option("dateOrder")} and ${option("timeUnit")}`;
  return phrase`${count} of the first ${total} times, such as ${stray}, ${
    count === 1 ? "lies" : "lie"
  } years from the rest, which are near ${usual}; if a clock was wrong, correct them${remedy}`;
}

function dayOf(time: number): string {
  const date: string | null = new Date(time * 1000).toJSON();
  return date?.split("T")[0] ?? String(time);
}
