import { checkEdge, type EdgeInput, edgesOf, hasOneRecipient, show } from "../../lib/edge.ts";
import type { Follower } from "../../lib/live/follower.ts";
import { TagMatcher } from "../../lib/tags/about.ts";
import { tagsOf } from "../../lib/tags/tag.ts";
import { filter, Observable, type OperatorFunction, tap } from "../deps/rxjs.ts";
import { isWatermark, type Watermark } from "./watermark.ts";

/** Which edges a follower gets. The others still move the clock. */
export interface EdgeChoice<E> {
  readonly about: readonly string[];
  readonly where?: (edge: E) => boolean;
}

/**
 * The shell of every tracking operator: it checks edges and their order, tells a follower when an
 * instant closes, and emits what that finds. Each subscription gets a follower of its own.
 */
export function follow<Result, E extends EdgeInput = EdgeInput>(
  { about, where }: EdgeChoice<E>,
  create: () => Follower<Result>,
): OperatorFunction<E | Watermark, Result> {
  if (where !== undefined && typeof where !== "function") {
    throw new TypeError(
      `Cannot search: "where" must be a function that tests an edge, got ${show(where)}`,
    );
  }
  const topic = about.length > 0 ? new TagMatcher(about) : undefined;
  const isUsable = (edge: E) =>
    (topic === undefined || topic.matchesAny(tagsOf(edge))) && (where === undefined || where(edge));
  return (items) =>
    new Observable((subscriber) => {
      const follower = create();
      const horizon = follower.chains?.horizon;
      const clock = new InstantClock();

      // Results leave only once the state is whole, so a subscriber may feed the source in turn.
      function emit(): void {
        for (let result; !subscriber.closed && (result = follower.take()) !== undefined;) {
          subscriber.next(result);
        }
      }
      function accept(edge: E): void {
        const closes = clock.passEdge(edge);
        const isUsed = isUsable(edge);
        if (isUsed) horizon?.check(edge, clock.edges);
        horizon?.see(edge);
        if (closes) follower.close();
        if (!isUsed) return;
        if (hasOneRecipient(edge)) follower.push(edge, edge);
        else for (const one of edgesOf(edge)) follower.push(one, edge);
      }
      // As a filter that lets nothing through, it costs an item one subscriber and not two.
      function next(item: E | Watermark): item is never {
        if (!isWatermark(item)) accept(item);
        else if (clock.passWatermark(item)) follower.close();
        emit();
        if (horizon !== undefined) follower.chains?.forget();
        return false;
      }
      function complete(): void {
        follower.close();
        emit();
      }
      return items.pipe(filter(next), tap({ complete })).subscribe(subscriber);
    });
}

// Each method says whether its item closes the open instant.
class InstantClock {
  #now = -Infinity;
  #watermark = -Infinity;
  edges = 0;

  passWatermark({ watermark }: Watermark): boolean {
    this.#watermark = Math.max(this.#watermark, watermark);
    return watermark >= this.#now;
  }

  passEdge(edge: EdgeInput): boolean {
    checkEdge(edge, ++this.edges);
    const arrival = edge.arrival ?? edge.time;
    if (arrival < this.#now || arrival <= this.#watermark) throw this.#outOfOrder(arrival);
    const closes = arrival > this.#now;
    this.#now = arrival;
    return closes;
  }

  #outOfOrder(arrival: number): RangeError {
    const passed = arrival < this.#now
      ? `an edge that arrived at ${this.#now}`
      : `the watermark ${this.#watermark}`;
    return new RangeError(
      `Cannot accept edge ${this.edges}: it arrives at ${arrival} but comes after ${passed}. ` +
        "Sort the edges by arrival, or pipe them through inTimeOrder({ lateness })",
    );
  }
}
