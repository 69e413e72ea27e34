import { bisect, IntList } from "../../../lib/collections/arrays.ts";
import { stableOrder } from "../../../lib/collections/stable_order.ts";
import type { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { TimeWindow } from "../../../lib/rules.ts";

/** Some or all of a log's events in chronological order. Watches and questions walk one. */
export class Timeline {
  /** The serials, by arrival. */
  readonly order: IntList = new IntList();

  /** `edges` has all the log's events, by serial. */
  constructor(readonly edges: EdgeColumns) {}

  get size(): number {
    return this.order.length;
  }

  /** The latest arrival, or `-Infinity`. */
  get newest(): number {
    return this.size === 0 ? -Infinity : this.arrivalAt(this.size - 1);
  }

  /** The arrival at a chronological position. */
  arrivalAt(position: number): number {
    return this.edges.arrival[this.order.items[position]];
  }

  /** The first chronological position that arrives at or after a time. */
  positionOf(time: number): number {
    return bisect(0, this.size, (position) => this.arrivalAt(position) >= time);
  }

  /** How many events arrive at or before a time. */
  countBy(time: number): number {
    return bisect(0, this.size, (position) => this.arrivalAt(position) > time);
  }

  /** The serials of a window's events. They are a copy, since late events move the positions. */
  serialsIn({ since, until }: Required<TimeWindow>): Int32Array {
    const serials = this.order.items.slice(this.positionOf(since), this.countBy(until));
    const { time, hasDurations } = this.edges;
    return hasDurations ? serials.filter((serial) => time[serial] >= since) : serials;
  }

  /**
   * Puts the serials that were pushed from a position on, ascending, in their places. It merges
   * from the back, so that only what arrives after a new event has to move.
   */
  protected mergeFrom(first: number): void {
    const { order: { items }, size, edges: { arrival } } = this;
    let next = Math.max(1, first);
    while (next < size && arrival[items[next - 1]] <= arrival[items[next]]) next++;
    if (next >= size) return;
    const serials = items.slice(first, size);
    const arrivals = new Float64Array(serials.length).map((_, i) => arrival[serials[i]]);
    const fresh = stableOrder(arrivals);
    for (let i = fresh.length - 1, old = first; i >= 0; i--) {
      const serial = serials[fresh[i]];
      const place = bisect(0, old, (position) => this.arrivalAt(position) > arrival[serial]);
      items.copyWithin(place + i + 1, place, old);
      items[place + i] = serial;
      old = place;
    }
  }
}
