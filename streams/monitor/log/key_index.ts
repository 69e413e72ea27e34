import { IntList, NONE } from "../../../lib/collections/arrays.ts";
import { HashIndex } from "../../../lib/collections/hash_index.ts";
import { hashInt, mixInt, mixNumber, mixText, SEED } from "../../../lib/collections/hashing.ts";
import type { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { StoredEvent } from "../contract/store.ts";
import { TextList } from "./text_list.ts";

/** Holds the keys of a log's events, and finds an event by its sender, recipient and key. */
export class KeyIndex {
  /** The message ids, by serial. An event without one has an empty text. */
  readonly ids: TextList = new TextList();
  // The copy numbers, by serial. An event without one has NONE.
  readonly #copies = new IntList();
  readonly #table = new HashIndex();

  constructor(private readonly edges: EdgeColumns) {}

  keyAt(serial: number): StoredEvent["key"] {
    const copy = this.#copies.items[serial];
    return copy === NONE ? this.ids.at(serial) || undefined : copy;
  }

  /** The serial of the last event with this one's key between these vertices, or `NONE`. */
  find(from: number, to: number, event: StoredEvent): number {
    return this.#table.entryAt(this.#slotOf(hashOf(from, to, event), from, to, event));
  }

  /** Adds the key of the log's next event. */
  push(from: number, to: number, event: StoredEvent): void {
    const { key } = event;
    if (key !== undefined) {
      const hash = hashOf(from, to, event);
      this.#table.put(this.#slotOf(hash, from, to, event), hash, this.ids.length);
    }
    this.ids.push(typeof key === "string" ? key : "");
    this.#copies.push(typeof key === "number" ? key : NONE);
  }

  #slotOf(hash: number, from: number, to: number, { key, time, arrival }: StoredEvent): number {
    const { edges } = this;
    for (let slot = this.#table.first(hash);; slot = this.#table.next(slot, hash)) {
      const serial = this.#table.entryAt(slot);
      if (serial === NONE) return slot;
      if (edges.from[serial] !== from || edges.to[serial] !== to) continue;
      const isSame = typeof key === "string"
        ? this.ids.equals(serial, key)
        : this.#copies.items[serial] === key &&
          edges.time[serial] === time && edges.arrival[serial] === arrival;
      if (isSame) return slot;
    }
  }
}

function hashOf(from: number, to: number, { key, time, arrival }: StoredEvent): number {
  const pair = mixInt(mixInt(SEED, from), to);
  if (typeof key === "string") return hashInt(mixText(pair, key));
  return hashInt(mixInt(mixNumber(mixNumber(pair, time), arrival), key ?? 0));
}
