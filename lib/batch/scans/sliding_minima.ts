import { atLeast, keepLoaded, NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";

/** The lowest cost of a vertex whose costs have all expired. It is above every real one. */
export const NO_COST: number = 2 ** 30;

/**
 * Per vertex, the lowest of some costs that expire in the order they were added. O(1) amortised.
 *
 * A cost can be forgotten once a newer one is as low, so those that remain ascend from oldest to
 * newest. The oldest is the answer and sits in the vertex's own 16 bytes, where one cache miss
 * finds it. The others form a ring in a shared pool.
 */
export class SlidingMinima {
  // Two views of one record a vertex: the expiry, and then the cost and the ring.
  readonly #expiry: Float64Array;
  readonly #fields: Int32Array;
  // Most vertices have no cost at any one time, and a bit each says so from within the cache.
  readonly #mayHaveCost: BitSet;
  // The pool. Entry 0 stands for "no ring", and free entries are chained by `next`.
  #laterExpiry: Float64Array = new Float64Array(8);
  #laterCost: Int32Array = new Int32Array(8);
  #next: Int32Array = new Int32Array(8);
  #before: Int32Array = new Int32Array(8);
  #entries = 1;
  #free = NONE;

  constructor(vertexCount: number) {
    this.#expiry = new Float64Array(2 * vertexCount);
    this.#fields = new Int32Array(this.#expiry.buffer);
    this.#mayHaveCost = new BitSet(vertexCount);
    for (let v = 0; v < vertexCount; v++) this.#expiry[2 * v] = -Infinity;
  }

  /** How many vertices ever had a cost. */
  countUsed(): number {
    const expiry = this.#expiry;
    let count = 0;
    for (let at = 0; at < expiry.length; at += 2) count += Number(expiry[at] !== -Infinity);
    return count;
  }

  /** Loads the records that these edges are likely to need, while no branch has to wait for them. */
  preload({ from, to }: EdgeColumns, begin: number, end: number, spare: Int32Array): void {
    const fields = this.#fields;
    const mayHaveCost = this.#mayHaveCost;
    let count = 0;
    for (let e = begin; e < end; e++) {
      spare[count] = e;
      count += mayHaveCost.bit(from[e]);
    }
    let loaded = 0;
    for (let i = 0; i < count; i++) loaded ^= fields[4 * from[spare[i]]] ^ fields[4 * to[spare[i]]];
    keepLoaded(loaded);
  }

  /** The first position from `e` on whose sender may have a cost, or `end`. */
  nextSender(from: Int32Array, e: number, end: number): number {
    const mayHaveCost = this.#mayHaveCost;
    while (e < end && !mayHaveCost.has(from[e])) e++;
    return e;
  }

  /** A vertex's lowest cost that has not expired before `now`, or `NO_COST`. */
  lowest(vertex: number, now: number): number {
    if (!this.#mayHaveCost.has(vertex)) return NO_COST;
    while (this.#expiry[2 * vertex] < now) {
      if (this.#fields[4 * vertex + 3] === 0) {
        this.#mayHaveCost.delete(vertex);
        return NO_COST;
      }
      this.#promote(vertex);
    }
    return this.#fields[4 * vertex + 2];
  }

  /** Whether a cost with this expiry would ever be the vertex's lowest. */
  outlasts(vertex: number, cost: number, expiry: number): boolean {
    const ring = this.#fields[4 * vertex + 3];
    const newest = this.#before[ring];
    const known = ring === 0 ? this.#expiry[2 * vertex] : this.#laterExpiry[newest];
    if (known !== expiry) return known < expiry;
    return cost < (ring === 0 ? this.#fields[4 * vertex + 2] : this.#laterCost[newest]);
  }

  /** Adds a cost at `now`, unless the vertex has one that never expires. */
  add(vertex: number, cost: number, expiry: number, now: number): boolean {
    const fields = this.#fields;
    if (this.#expiry[2 * vertex] === Infinity) return false;
    if (cost > this.lowest(vertex, now)) {
      this.#enqueue(vertex, cost, expiry);
      return true;
    }
    if (fields[4 * vertex + 3] !== 0) this.#freeRing(vertex);
    this.#expiry[2 * vertex] = expiry;
    fields[4 * vertex + 2] = cost;
    this.#mayHaveCost.add(vertex);
    return true;
  }

  // The ring's oldest entry takes the place of the expired cost.
  #promote(vertex: number): void {
    const oldest = this.#fields[4 * vertex + 3];
    this.#expiry[2 * vertex] = this.#laterExpiry[oldest];
    this.#fields[4 * vertex + 2] = this.#laterCost[oldest];
    this.#remove(vertex, oldest);
  }

  #enqueue(vertex: number, cost: number, expiry: number): void {
    const fields = this.#fields;
    let ring = fields[4 * vertex + 3];
    while (ring !== 0 && this.#laterCost[this.#before[ring]] >= cost) {
      this.#remove(vertex, this.#before[ring]);
      ring = fields[4 * vertex + 3];
    }
    const entry = this.#allocate();
    const next = this.#next;
    const before = this.#before;
    this.#laterCost[entry] = cost;
    this.#laterExpiry[entry] = expiry;
    if (ring === 0) ring = fields[4 * vertex + 3] = before[entry] = entry;
    next[before[entry] = before[ring]] = entry;
    before[next[entry] = ring] = entry;
  }

  #remove(vertex: number, entry: number): void {
    const next = this.#next;
    const before = this.#before;
    if (this.#fields[4 * vertex + 3] === entry) {
      this.#fields[4 * vertex + 3] = next[entry] === entry ? 0 : next[entry];
    }
    next[before[entry]] = next[entry];
    before[next[entry]] = before[entry];
    next[entry] = this.#free;
    this.#free = entry;
  }

  #freeRing(vertex: number): void {
    const ring = this.#fields[4 * vertex + 3];
    this.#next[this.#before[ring]] = this.#free;
    this.#free = ring;
    this.#fields[4 * vertex + 3] = 0;
  }

  #allocate(): number {
    const entry = this.#free;
    if (entry !== NONE) {
      this.#free = this.#next[entry];
      return entry;
    }
    const count = ++this.#entries;
    this.#laterExpiry = atLeast(this.#laterExpiry, count);
    this.#laterCost = atLeast(this.#laterCost, count);
    this.#next = atLeast(this.#next, count);
    this.#before = atLeast(this.#before, count);
    return count - 1;
  }
}
