import { atLeast, NONE } from "../../../../lib/collections/arrays.ts";
import type { EventLog } from "../../log/event_log.ts";
import { CHUNK } from "../../resources/pacing.ts";

const DISMISSED = -1;

/**
 * Picks the tags whose cascades are worth working out. An outbreak needs an origin beside its
 * forwarders, and most tags never have so many senders, in whatever order their events come.
 */
export class Suspects {
  /** It has seen the events with lower serials than this. */
  seen = 0;
  #lastSender: Int32Array = new Int32Array(0);
  #changesOfSender: Int32Array = new Int32Array(0);

  constructor(private readonly log: EventLog, private readonly forwarders: number) {}

  /** Those among the tags of the events that are new. */
  *readOn(): Generator<void, Set<number>> {
    const { edges, edges: { length }, tags } = this.log;
    const lastSender = this.#lastSender = atLeast(this.#lastSender, tags.size, NONE);
    const changes = this.#changesOfSender = atLeast(this.#changesOfSender, tags.size);
    const found = new Set<number>();
    const count = (tag: number, serial: number) => {
      if (changes[tag] === DISMISSED) return;
      if (lastSender[tag] !== edges.from[serial]) changes[tag]++;
      lastSender[tag] = edges.from[serial];
      if (changes[tag] > this.forwarders) found.add(tag);
    };
    for (; this.seen < length; yield) {
      tags.visitEach(this.seen, this.seen = Math.min(length, this.seen + CHUNK), count);
    }
    return found;
  }

  /** Never picks a tag again. */
  dismiss(tag: number): void {
    this.#changesOfSender[tag] = DISMISSED;
  }
}
