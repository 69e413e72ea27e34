import { IntList, NONE } from "../../../lib/collections/arrays.ts";
import { HashIndex } from "../../../lib/collections/hash_index.ts";
import { hashInt, mixInt, mixNumber, mixText, SEED } from "../../../lib/collections/hashing.ts";
import type { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { StoredEvent } from "../contract/store.ts";
import { TextList } from "./text_list.ts";

const PLAIN_ID = -2;

/** Holds the keys of a log's events, and finds an event by its sender, recipient and key. */
export class KeyIndex {
  /** The message ids, by serial. An event without one has an empty text. */
  readonly ids: TextList = new TextList();
  // The copy numbers, by serial. An event without one has NONE, or PLAIN_ID.
  readonly #copies = new IntList();
  readonly #table = new HashIndex();
  #latest = -Infinity;

  constructor(private readonly edges: EdgeColumns) {}

  keyAt(serial: number): StoredEvent["key"] {
    const copy = this.#copies.items[serial];
    return copy < 0 ? this.ids.at(serial) || undefined : copy;
  }

  hasPlainId(serial: number): boolean {
    return this.#copies.items[serial] === PLAIN_ID;
  }

  /** Whether an event is sure to be new: its key counts only with its times, and none is as late. */
  isTooLateToRepeat({ key, isPlainId, arrival }: StoredEvent): boolean {
    return arrival > this.#latest && (isPlainId === true || typeof key === "number");
  }

  /** The serial of the last event with this one's key between these vertices, or `NONE`. */
  find(from: number, to: number, event: StoredEvent): number {
    if (this.isTooLateToRepeat(event)) return NONE;
    const last = this.#table.entryAt(this.#slotOf(hashOf(from, to, event), from, to, event));
    if (last === NONE || !event.isPlainId || this.#hasTimesOf(last, event)) return last;
    return this.#table.entryAt(this.#slotOf(timedHashOf(from, to, event), from, to, event, true));
  }

  /** Adds the key of the log's next event. */
  push(from: number, to: number, event: StoredEvent): void {
    const { key } = event;
    this.#latest = Math.max(this.#latest, event.arrival);
    if (key !== undefined) {
      const hash = hashOf(from, to, event);
      const slot = this.#slotOf(hash, from, to, event);
      const displaced = this.#table.entryAt(slot);
      this.#table.put(slot, hash, this.ids.length);
      if (displaced !== NONE && typeof key === "string") this.#fileByTimes(displaced, event);
    }
    this.ids.push(typeof key === "string" ? key : "");
    this.#copies.push(typeof key === "number" ? key : event.isPlainId ? PLAIN_ID : NONE);
  }

  // Only the last event with an id is found by the id alone, so that many of them make no long chain.
  #fileByTimes(serial: number, successor: StoredEvent): void {
    const { from, to, time, arrival } = this.edges;
    const event = { ...successor, time: time[serial], arrival: arrival[serial] };
    const hash = timedHashOf(from[serial], to[serial], event);
    this.#table.put(this.#slotOf(hash, from[serial], to[serial], event, true), hash, serial);
  }

  #hasTimesOf(serial: number, { time, arrival }: StoredEvent): boolean {
    return this.edges.time[serial] === time && this.edges.arrival[serial] === arrival;
  }

  #slotOf(hash: number, from: number, to: number, event: StoredEvent, byTimes = false): number {
    const { edges } = this;
    const { key } = event;
    for (let slot = this.#table.first(hash);; slot = this.#table.next(slot, hash)) {
      const serial = this.#table.entryAt(slot);
      if (serial === NONE) return slot;
      if (edges.from[serial] !== from || edges.to[serial] !== to) continue;
      const isSame = typeof key === "string"
        ? this.ids.equals(serial, key) && (!byTimes || this.#hasTimesOf(serial, event))
        : this.#copies.items[serial] === key && this.#hasTimesOf(serial, event);
      if (isSame) return slot;
    }
  }
}

function timedHashOf(from: number, to: number, event: StoredEvent): number {
  return hashInt(mixNumber(mixNumber(hashOf(from, to, event), event.time), event.arrival));
}

function hashOf(from: number, to: number, { key, time, arrival }: StoredEvent): number {
  const pair = mixInt(mixInt(SEED, from), to);
  if (typeof key === "string") return hashInt(mixText(pair, key));
  return hashInt(mixInt(mixNumber(mixNumber(pair, time), arrival), key ?? 0));
}
