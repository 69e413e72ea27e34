import { checkEdge, type Edge } from "../../lib/edge.ts";
import type { Follower } from "../../lib/live/follower.ts";
import { TagMatcher } from "../../lib/tags/about.ts";
import { tagsOf } from "../../lib/tags/tag.ts";
import { ignoreElements, Observable, type OperatorFunction, tap } from "../deps/rxjs.ts";
import { isWatermark, type Watermark } from "./watermark.ts";

/**
 * The shell of every tracking operator: it checks edges and their order, tells a follower when an
 * instant closes, and emits what that finds. Each subscription gets a follower of its own.
 */
export function follow<Result>(
  { about }: { readonly about: readonly string[] },
  create: () => Follower<Result>,
): OperatorFunction<Edge | Watermark, Result> {
  const topic = about.length > 0 ? new TagMatcher(about) : undefined;
  const isUsable = (edge: Edge) => topic === undefined || topic.matchesAny(tagsOf(edge));
  return (items) =>
    new Observable((subscriber) => {
      const follower = create();
      const clock = new InstantClock();

      // Results leave only once the state is whole, so a subscriber may feed the source in turn.
      function emit(): void {
        for (let result; !subscriber.closed && (result = follower.take()) !== undefined;) {
          subscriber.next(result);
        }
      }
      function next(item: Edge | Watermark): void {
        if (isWatermark(item)) {
          if (clock.passWatermark(item)) follower.close();
        } else {
          if (clock.passEdge(item)) follower.close();
          if (isUsable(item)) follower.push(item);
        }
        emit();
      }
      function complete(): void {
        follower.close();
        emit();
      }
      return items.pipe(tap({ next, complete }), ignoreElements()).subscribe(subscriber);
    });
}

// Each method says whether its item closes the open instant.
class InstantClock {
  #now = -Infinity;
  #watermark = -Infinity;
  #edges = 0;

  passWatermark({ watermark }: Watermark): boolean {
    this.#watermark = Math.max(this.#watermark, watermark);
    return watermark >= this.#now;
  }

  passEdge(edge: Edge): boolean {
    checkEdge(edge, ++this.#edges);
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
      `Cannot accept edge ${this.#edges}: it arrives at ${arrival} but comes after ${passed}. ` +
        "Sort the edges by arrival, or pipe them through inTimeOrder({ lateness })",
    );
  }
}
