import { durationText } from "../../values/clock.ts";
import { zoneNamed } from "../../values/time_zone.ts";
import type { Content } from "../markup.ts";
import type { ReportClock } from "../wording.ts";
import { label, path, pathData } from "./canvas.ts";

const [MINUTE, HOUR, DAY, MONTH] = [60, 3600, 86_400, 2_629_800];
const CLOCK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY),
].sort((a, b) => a - b);
/** `Date` reaches further, but a time from here on is no date to the readers. */
const LAST_DATE = 1e11;

/** The room that `timeAxis` needs below the plot. */
export const AXIS_HEIGHT = 36;

/** Places times between two edges of a picture. */
export class TimeScale {
  constructor(
    readonly times: { readonly first: number; readonly last: number; readonly clock: ReportClock },
    readonly edges: { readonly left: number; readonly right: number },
  ) {}

  xOf(time: number): number {
    const { first, last } = this.times;
    const { left, right } = this.edges;
    return left + (last > first ? (time - first) / (last - first) * (right - left) : 0);
  }
}

/** Grid lines from `top` to `bottom`, with their times below. */
export function timeAxis(
  scale: TimeScale,
  { top, bottom, mostTicks }: Record<"top" | "bottom" | "mostTicks", number>,
): Content {
  const { ticks, texts } = ticksOf(scale.times, mostTicks);
  return ticks.map((tick, i): Content => {
    const x = scale.xOf(tick);
    const lines = texts[i].map((text, line) =>
      label(".tick.middle", { x, y: bottom + 12 + 14 * line }, text)
    );
    return [path(".grid", pathData`M${x} ${top}V${bottom}`), lines];
  });
}

// Plain numbers that span hours are written as lengths of time: "14d" says more than 1209600.
function ticksOf({ first, last, clock }: TimeScale["times"], most: number) {
  const least = (last - first) / most;
  if (clock.isDated && Math.max(-first, last) < LAST_DATE) {
    // Ticks are round on the zone's wall clock.
    const timeAt = zoneNamed(clock.timezone);
    const wallAt = (time: number) => time + (time - timeAt(time));
    // Near a change to summer time that is an hour out, and a skipped hour has no place of its own.
    const walls = dateTicks(wallAt(first), wallAt(last), least).filter((wall) => {
      const time = timeAt(wall);
      return time >= first && time <= last && time !== timeAt(wall + HOUR);
    });
    return { ticks: walls.map(timeAt), texts: dateLabels(walls) };
  }
  if (first < 0 || last >= LAST_DATE || least < HOUR) {
    const ticks = roundNumbers(first, last, least);
    return { ticks, texts: ticks.map((tick) => [String(tick)]) };
  }
  const step = CLOCK_STEPS.find((step) => step >= least) ?? DAY * roundStep(least / DAY);
  const ticks = multiples(step, first, last);
  return { ticks, texts: ticks.map((tick) => [durationText(tick)]) };
}

/** Round numbers from `first` to `last`, at least `least` apart. */
export function roundNumbers(first: number, last: number, least: number): number[] {
  if (first === last) return [first];
  const step = roundStep(least);
  // Three tenths would otherwise read 0.30000000000000004.
  return multiples(step, first, last).map((number) => Number(number.toPrecision(15)));
}

function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((factor) => factor * power >= least)! * power;
}

function multiples(step: number, first: number, last: number): number[] {
  const start = Math.ceil(first / step);
  const length = Math.floor(last / step) - start + 1;
  return Array.from({ length }, (_, i) => (start + i) * step);
}

function dateTicks(first: number, last: number, least: number): number[] {
  const step = CLOCK_STEPS.find((step) => step >= least);
  const ticks = step ? multiples(step, first, last) : monthStarts(first, last, least / MONTH);
  return ticks.length > 0 ? ticks : [first];
}

function monthStarts(first: number, last: number, least: number): number[] {
  const step = [1, 2, 3, 6].find((months) => months >= least) ??
    12 * Math.ceil(roundStep(least / 12));
  return multiples(step, first / MONTH - 1, last / MONTH + 1)
    .map((month) => Date.UTC(1970, month) / 1000)
    .filter((time) => time >= first && time <= last);
}

// The day stands below the first clock time that falls on it.
function dateLabels(ticks: readonly number[]): string[][] {
  const stamps = ticks.map((tick) => new Date(tick * 1000).toISOString().split("T"));
  if (ticks.every((tick) => tick % DAY === 0)) return stamps.map(([day]) => [day]);
  const length = ticks.every((tick) => tick % MINUTE === 0) ? "00:00".length : "00:00:00".length;
  return stamps.map(([day, time], i) => [
    time.slice(0, length),
    ...day === stamps[i - 1]?.[0] ? [] : [day],
  ]);
}
