import { checkEdge, type Edge, type EdgeInput, show } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import {
  asyncScheduler,
  ignoreElements,
  Observable,
  type OperatorFunction,
  type SchedulerLike,
  type Subscription,
  tap,
} from "../deps/rxjs.ts";
import { ReorderBuffer } from "./reorder_buffer.ts";
import { isWatermark, type Watermark } from "./watermark.ts";

const DAY_MS = 24 * 3600 * 1000;
const MS_IN = { s: 1000, ms: 1 };
const OPTION_NAMES = [
  "lateness",
  "unit",
  "onLate",
  "maxBuffered",
  "quietMs",
  "maxLeap",
  "scheduler",
];

/** How `inTimeOrder` waits. */
export interface InTimeOrderOptions<E extends EdgeInput = Edge> {
  /** How far behind the newest edge another may arrive and still be put in its place. */
  readonly lateness: number;
  /** The unit of edge times, `lateness` and `maxLeap`: `"ms"` for `Date.now()`. Default seconds. */
  readonly unit?: "s" | "ms";
  /** Gets each edge that comes too late to be put in order. Without it, such an edge is an error. */
  readonly onLate?: (edge: E) => void;
  /** The most edges to hold; beyond it the earliest leaves at once. Default 100,000. */
  readonly maxBuffered?: number;
  /** Milliseconds without input after which held edges leave. Default: `lateness`, 1 s at least. */
  readonly quietMs?: number;
  /** A leap ahead of more than this is believed only when the next edge agrees. Default: a day. */
  readonly maxLeap?: number;
  /** The timer's scheduler. */
  readonly scheduler?: SchedulerLike;
}

/**
 * Puts edges in order of arrival, ties staying in input order. An edge leaves once a later one is
 * `lateness` ahead of it, or when the input goes quiet; then a watermark follows, so that
 * operators downstream close their instant. An edge with a far-future time just waits for its turn.
 *
 * Completion lets all held edges out; an error drops them. O(log held) an edge.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { foremostArrivals, inTimeOrder } from "./streams/core.ts";
 *
 * from([
 *   { from: "bob", to: "cat", time: 2 },
 *   { from: "ann", to: "bob", time: 1 },
 * ]).pipe(inTimeOrder({ lateness: 5 }), foremostArrivals("ann")).subscribe(({ vertex }) => {
 *   console.log(vertex); // bob cat
 * });
 * ```
 */
export function inTimeOrder<E extends EdgeInput = Edge>(
  options: InTimeOrderOptions<E>,
): OperatorFunction<E | Watermark, E | Watermark> {
  const { lateness, maxBuffered, quietMs, maxLeap, unitMs, onLate, scheduler } = withDefaults(
    options,
  );
  return (items) =>
    new Observable((subscriber) => {
      const buffer = new ReorderBuffer<E>((item) => subscriber.next(item));
      const clock = new StreamClock(maxLeap, unitMs);
      let timer: Subscription | undefined;
      let lastInput = 0;
      let edges = 0;

      function accept(edge: E): void {
        checkEdge(edge, ++edges);
        const arrival = edge.arrival ?? edge.time;
        lastInput = scheduler.now();
        if (!buffer.hold(edge, arrival)) {
          if (onLate === undefined) throw tooLate(edges, arrival, buffer.frontier);
          return onLate(edge);
        }
        timer ??= wakeIn(quietMs);
        if (clock.believe(arrival, lastInput)) buffer.releaseThrough(arrival - lateness);
        if (buffer.size > maxBuffered) buffer.releaseOne();
      }
      function wakeIn(delay: number): Subscription {
        const task = scheduler.schedule(wake, Math.min(delay, 2 ** 31 - 1));
        subscriber.add(task);
        return task;
      }
      function wake(): void {
        timer?.unsubscribe();
        timer = undefined;
        const quiet = scheduler.now() - lastInput;
        if (quiet < quietMs) {
          timer = wakeIn(quietMs - quiet);
          return;
        }
        buffer.releaseThrough(clock.at(scheduler.now()) + lateness);
        buffer.mark(buffer.frontier);
        if (buffer.size > 0) timer ??= wakeIn(Math.max(quietMs, 1));
      }
      function next(item: E | Watermark): void {
        if (!isWatermark(item)) return accept(item);
        buffer.releaseThrough(item.watermark);
        buffer.mark(item.watermark);
      }
      const complete = () => buffer.releaseThrough(Infinity);
      return items.pipe(tap({ next, complete }), ignoreElements()).subscribe(subscriber);
    });
}

// The stream's own time: that of the last believable edge, not the highest, moving on by the clock.
class StreamClock {
  #arrival: number | undefined;
  #seenMs = 0;
  #doubted: number | undefined;

  constructor(private readonly maxLeap: number, private readonly unitMs: number) {}

  at(nowMs: number): number {
    if (this.#arrival === undefined) return Date.now() / this.unitMs;
    return this.#arrival + (nowMs - this.#seenMs) / this.unitMs;
  }

  believe(arrival: number, nowMs: number): boolean {
    // Copies of one message share its bogus time, so only another time can confirm a leap.
    const confirmed = this.#doubted !== undefined && this.#doubted !== arrival;
    const believed = confirmed || arrival <= this.at(nowMs) + this.maxLeap;
    this.#doubted = believed ? undefined : arrival;
    if (!believed) return false;
    this.#arrival = arrival;
    this.#seenMs = nowMs;
    return true;
  }
}

function withDefaults<E extends EdgeInput>(options: InTimeOrderOptions<E>) {
  refuseMisspelt(options, OPTION_NAMES, "Cannot reorder edges");
  const { lateness, unit = "s" } = options ?? {};
  if (!Object.hasOwn(MS_IN, unit)) {
    throw new RangeError(`Cannot reorder edges: "unit" must be "s" or "ms", got ${show(unit)}`);
  }
  const unitMs = MS_IN[unit];
  const {
    maxBuffered = 100_000,
    quietMs = Math.max(1000, unitMs * lateness),
    maxLeap = Math.max(DAY_MS / unitMs, lateness),
    scheduler = asyncScheduler,
  } = options ?? {};
  for (const [name, value] of Object.entries({ lateness, maxBuffered, quietMs, maxLeap })) {
    if (typeof value === "number" && value >= 0) continue;
    throw new RangeError(`Cannot reorder edges: "${name}" must be 0 or more, got ${show(value)}`);
  }
  return { lateness, maxBuffered, quietMs, maxLeap, unitMs, scheduler, onLate: options.onLate };
}

function tooLate(ordinal: number, arrival: number, frontier: number): RangeError {
  return new RangeError(
    `Cannot put edge ${ordinal} in order: it arrives at ${arrival}, but the output has passed ` +
      `${frontier}. Raise "lateness", or give "onLate" to handle such edges`,
  );
}
