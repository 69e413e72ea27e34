import { NONE } from "../../../lib/collections/arrays.ts";
import { HashIndex } from "../../../lib/collections/hash_index.ts";
import { hashText, mixNumber, mixText } from "../../../lib/collections/hashing.ts";
import type { EventLog } from "../log/event_log.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { EMPTY_RECEIPT } from "./receipts.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";

/** Keeps the repeated, expired and erased events of one commit away from the store. */
export class DuplicateFilter {
  readonly #seen: StoredEvent[] = [];
  readonly #table = new HashIndex();
  // Most ids come once. The first event with an id's hash waits here until a second one comes.
  readonly #waiting: (StoredEvent | undefined)[] = [];
  readonly #idHashes = new HashIndex();

  /** `admit` throws if no new events can be taken on. */
  constructor(private readonly log: EventLog, private readonly admit: () => void) {}

  /**
   * The events to store, and a receipt for the rest. Throws for an expired one unless skipped.
   * `withSpares` says whether the repeats that the log needs as spares are among those to store.
   */
  sift(
    events: readonly StoredEvent[],
    skipExpired: boolean,
    withSpares = true,
  ): { fresh: StoredEvent[]; skipped: Receipt } {
    const { log } = this;
    const retained = events.filter(({ arrival }) => arrival >= log.horizon);
    const expired = events.length - retained.length;
    if (expired > 0 && !skipExpired) throw tooOld(events, log.horizon);
    const allowed = retained.filter((event) =>
      !log.isErased(event) && (event.load === undefined || !log.erased.loads.has(event.load))
    );
    const erased = retained.length - allowed.length;
    const unstored = allowed.filter((event) =>
      !log.has(event) || (withSpares && log.needsAsSpare(event))
    );
    // Before any is noted as seen, or the retry of a refused request would pass for a repeat.
    if (unstored.length > 0) this.admit();
    const fresh = unstored.filter((event) => !this.#seenInGroup(event));
    const duplicates = allowed.length - fresh.length;
    const mayRepeat = duplicates > 0 || log.provenance.hasLoads;
    const lackingTags = !mayRepeat ? 0 : allowed.filter((event) => log.lacksTagsOf(event)).length;
    const skipped = { ...EMPTY_RECEIPT, duplicates, expired, erased };
    return { fresh, skipped: lackingTags > 0 ? { ...skipped, lackingTags } : skipped };
  }

  // Copy numbers differ within one file; should two files race, the log still counts each once.
  #seenInGroup(event: StoredEvent): boolean {
    const { key } = event;
    if (typeof key !== "string") return false;
    const idHash = hashText(key);
    const slot = this.#idHashes.first(idHash);
    const entry = this.#idHashes.entryAt(slot);
    if (entry === NONE) {
      this.#idHashes.put(slot, idHash, this.#waiting.push(event) - 1);
      return false;
    }
    const first = this.#waiting[entry];
    this.#waiting[entry] = undefined;
    if (first !== undefined) this.#seenWithId(first, idHash);
    return this.#seenWithId(event, idHash);
  }

  #seenWithId(event: StoredEvent, idHash: number): boolean {
    const { from, to } = event;
    const hash = mixText(mixText(idHash, from), to);
    const hasSeenId = this.#see(event, hash, false);
    return event.isPlainId ? this.#see(event, mixNumber(hash, event.time), true) : hasSeenId;
  }

  #see(event: StoredEvent, hash: number, byTimes: boolean): boolean {
    const { from, to, key, load, time, arrival } = event;
    for (let slot = this.#table.first(hash);; slot = this.#table.next(slot, hash)) {
      const entry = this.#table.entryAt(slot);
      if (entry === NONE) {
        this.#table.put(slot, hash, this.#seen.push(event) - 1);
        return false;
      }
      const other = this.#seen[entry];
      if (byTimes && (other.time !== time || other.arrival !== arrival)) continue;
      if (other.key === key && other.from === from && other.to === to && other.load === load) {
        return true;
      }
    }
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
