import type { EventLog } from "../log/event_log.ts";
import { MonitorError } from "../monitor_error.ts";
import { NOTHING } from "./receipts.ts";
import type { Receipt, StoredEvent } from "../stores/store.ts";

/** Keeps the repeats and the expired events of one commit away from the store. */
export class Sieve {
  // By key first: most keys come once, and then no text has to be built.
  readonly #firstByKey = new Map<string, StoredEvent>();
  readonly #others = new Set<string>();

  constructor(private readonly log: EventLog) {}

  /** The events to store, and a receipt for the others. An expired one is skipped, or refuses all. */
  sift(
    events: readonly StoredEvent[],
    skipExpired: boolean,
  ): { fresh: StoredEvent[]; skipped: Receipt } {
    const { log } = this;
    const retained = events.filter(({ arrival }) => arrival >= log.horizon);
    const expired = events.length - retained.length;
    if (expired > 0 && !skipExpired) throw tooOld(events, log.horizon);
    const fresh = retained.filter((event) => !log.has(event) && !this.#seenInGroup(event));
    const duplicates = retained.length - fresh.length;
    return { fresh, skipped: { ...NOTHING, duplicates, expired } };
  }

  // Copy numbers differ within one file; should two files race, the log still counts each once.
  #seenInGroup(event: StoredEvent): boolean {
    const { from, to, key } = event;
    if (typeof key !== "string") return false;
    const first = this.#firstByKey.get(key);
    if (first === undefined) {
      this.#firstByKey.set(key, event);
      return false;
    }
    const triple = `${from}\0${to}\0${key}`;
    if ((first.from === from && first.to === to) || this.#others.has(triple)) return true;
    this.#others.add(triple);
    return false;
  }
}

function tooOld(events: readonly StoredEvent[], horizon: number): MonitorError {
  const { arrival } = events.find((event) => event.arrival < horizon)!;
  return new MonitorError(
    "too-old",
    `Cannot accept an event that arrives at ${arrival}: only those from ${horizon} on are ` +
      "retained. Leave it out, or retain events for longer",
  );
}
