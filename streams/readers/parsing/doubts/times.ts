import { advice, option, phrase, type Wording } from "../../../values/wording.ts";
import type { SampledMessage } from "./sample.ts";

const YEAR = 365 * 86_400;
const LEAST_GAP = 2 * YEAR;
const FEWEST_TIMES = 5;
/** Up to one time in this many is few. */
const FEW = 10;
/** Smaller times are counted from some start, in a unit that is not known. */
const LEAST_DATE = 1e8;

/** Finds a few times that lie years from the rest, and further than the rest lie apart. */
export function doubtAboutTimes(messages: readonly SampledMessage[]): Wording | undefined {
  const times = messages.map(({ time }) => time).sort((a, b) => a - b);
  if (times.length < FEWEST_TIMES || times[times.length >> 1] < LEAST_DATE) return undefined;
  const few = Math.ceil(times.length / FEW);
  const gap = Math.max(LEAST_GAP, times[times.length - 1 - few] - times[few]);
  const strays = times.filter((_, i) => {
    const inner = i < few ? times.slice(i, few + 1) : times.slice(-few - 1, i + 1);
    return inner.some((time, j) => time - inner[j - 1] > gap);
  });
  if (strays.length === 0) return undefined;
  const [stray, usual] = [strays[0], times[times.length >> 1]].map(dayOf);
  const remedy = advice`, or check ${option("dateOrder")} and ${option("timeUnit")}`;
  return phrase`${strays.length} of the first ${times.length} times, such as ${stray}, ${
    strays.length === 1 ? "lies" : "lie"
  } years from the rest, which are near ${usual}; if a clock was wrong, correct them${remedy}`;
}

function dayOf(time: number): string {
  const date: string | null = new Date(time * 1000).toJSON();
  return date?.split("T")[0] ?? String(time);
}
