import { hashInt, NONE } from "../../../lib/collections/arrays.ts";
import type { EdgeColumns } from "../../../lib/graph/edge_columns.ts";
import type { StoredEvent } from "../stores/store.ts";
import { mixInt, mixNumber, mixText } from "./hashing.ts";

// Differs from run to run, so that nobody can prepare ids that collide.
const SEED = Math.random() * 2 ** 32 | 0;

/** Finds an event of a log by its sender, recipient and key, without an object for each. */
export class KeyIndex {
  // Pairs of hash and serial + 1, so that zeroed memory reads as empty.
  #slots = new Int32Array(16);
  #size = 0;

  /** An empty index over a log's columns and keys, which both go by serial. */
  constructor(
    private readonly edges: EdgeColumns,
    private readonly keys: readonly StoredEvent["key"][],
  ) {}

  /** The serial of the last event with this one's key between these vertices, or `NONE`. */
  find(from: number, to: number, event: StoredEvent): number {
    return this.#slots[this.#slotOf(hashOf(from, to, event), from, to, event) + 1] + NONE;
  }

  /** Makes `serial` the answer for an event that has a key. */
  set(from: number, to: number, event: StoredEvent, serial: number): void {
    const hash = hashOf(from, to, event);
    const slot = this.#slotOf(hash, from, to, event);
    if (this.#slots[slot + 1] === 0) this.#size++;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = serial + 1;
    if (this.#size * 3 > this.#slots.length) this.#grow();
  }

  #slotOf(hash: number, from: number, to: number, { key, time, arrival }: StoredEvent): number {
    const { edges, keys } = this;
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const serial = slots[slot + 1] - 1;
      if (slots[slot] !== hash || keys[serial] !== key) continue;
      if (edges.from[serial] !== from || edges.to[serial] !== to) continue;
      if (typeof key === "string") break;
      if (edges.time[serial] === time && edges.arrival[serial] === arrival) break;
    }
    return slot;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      let slot = old[i] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[i];
      slots[slot + 1] = old[i + 1];
    }
  }
}

function hashOf(from: number, to: number, { key, time, arrival }: StoredEvent): number {
  const pair = mixInt(mixInt(SEED, from), to);
  if (typeof key === "string") return hashInt(mixText(pair, key));
  return hashInt(mixInt(mixNumber(mixNumber(pair, time), arrival), key ?? 0));
}
