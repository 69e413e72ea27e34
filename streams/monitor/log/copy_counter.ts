import { mixNumber, mixText } from "../../../lib/collections/hashing.ts";
import { IntMap } from "../../../lib/collections/int_map.ts";
import type { StoredEvent } from "../contract/store.ts";

const DAY = 24 * 3600;
const SEEDS = [0x1b873593, 0x27d4eb2f];

/**
 * Numbers the copies of each edge in a file 0, 1, 2, so that reading it again gives the same keys.
 * To save memory it counts hashes of edges. A collision can only raise a count, so two copies never
 * share a number. It keeps two counts by different hashes and takes the lower, so a number is too
 * high only if both hashes collide within one day of traffic.
 */
export class CopyCounter {
  readonly #days = new Map<number, IntMap[]>();

  /** The event, keyed by its copy number unless it has an id. */
  keyed(event: StoredEvent): StoredEvent {
    if (event.key !== undefined) return event;
    const { from, to, time, arrival } = event;
    const day = Math.floor(arrival / DAY);
    if (!this.#days.has(day)) this.#days.set(day, SEEDS.map(() => new IntMap()));
    let key = Infinity;
    for (const [i, counts] of this.#days.get(day)!.entries()) {
      const hash = mixNumber(mixNumber(mixText(mixText(SEEDS[i], from), to), time), arrival) >>> 1;
      const earlier = counts.get(hash) + 1;
      counts.set(hash, earlier);
      key = Math.min(key, earlier);
    }
    return { ...event, key };
  }

  /** Forgets the days that end before a time. */
  forgetBefore(time: number): void {
    if (time === -Infinity) return;
    for (const day of this.#days.keys()) if ((day + 1) * DAY <= time) this.#days.delete(day);
  }
}
