import { bisect, keepLoaded, NONE, resized } from "../../collections/arrays.ts";
import { Forest } from "../../collections/forest.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";
import type { Waiting } from "../../tree/waiting_limit.ts";

// A source's head is its row plus this, so that it is newer than any other.
const ROOT = 2 ** 30;
// Past this many links, a walk takes shortcuts, which are only then worked out.
const SHORT_WALK = 16;

/** A waiting limit, and whether the times are negated for a search against them. */
export interface DirectedWaiting extends Waiting {
  readonly backwards?: boolean;
}

/**
 * Occurrences under a waiting limit, in order of arrival, each with a cost. It finds a vertex's
 * cheapest that may still pass on, as `WaitingLimit` does for a tree.
 *
 * The expired rows are the first ones, so a row's number tells whether it is worth a look. Links to
 * cheaper rows stop short of them, and so the rows that are read are recent, and in the cache.
 */
export class FreshRows {
  size = 0;
  cost: Int32Array;
  parent: Int32Array;
  #end: Float64Array;
  // Per row, its vertex's row before it, and its vertex's newest fresh row that is strictly cheaper.
  #previous: Int32Array;
  #cheaper: Int32Array;
  readonly #previousShortcuts = new Forest();
  readonly #cheaperShortcuts = new Forest();
  readonly #heads: Int32Array;
  readonly #roots: number;
  readonly #maxWait: number;
  readonly #backwards: boolean;
  // The rows before this have expired for all the edges at hand.
  #fresh: number;

  /** Room for rows that is never filled costs no real memory. */
  constructor(
    { sources, maxWait, backwards = false }: DirectedWaiting & { sources: readonly number[] },
    { vertexCount, room }: { vertexCount: number; room: number },
  ) {
    this.size = this.#fresh = this.#roots = sources.length;
    this.#maxWait = maxWait;
    this.#backwards = backwards;
    this.#heads = new Int32Array(vertexCount).fill(NONE);
    sources.forEach((source, row) => this.#heads[source] = ROOT + row);
    const capacity = this.size + room + 1;
    this.cost = new Int32Array(capacity);
    this.parent = new Int32Array(capacity);
    this.#end = new Float64Array(capacity);
    this.#previous = new Int32Array(capacity).fill(NONE, 0, this.size);
    this.#cheaper = new Int32Array(capacity).fill(NONE, 0, this.size);
  }

  /** Gets ready for the edges at positions [begin, end). */
  expect({ from, to, time, hasDurations }: EdgeColumns, begin: number, end: number): void {
    const heads = this.#heads;
    let earliest = time[begin];
    for (let e = begin; hasDurations && e < end; e++) if (time[e] < earliest) earliest = time[e];
    this.#fresh = this.#firstFreshAt(earliest);
    // With no branch to wait for, the cache misses overlap. The mask is 0 for a stale sender.
    const lastStale = this.#fresh - 1;
    let loaded = 0;
    for (let e = begin; e < end; e++) loaded ^= heads[to[e] & ((lastStale - heads[from[e]]) >> 31)];
    keepLoaded(loaded);
  }

  /** The first position from `e` on whose sender may have a fresh row, or `end`. */
  nextSender(from: Int32Array, e: number, end: number): number {
    const heads = this.#heads;
    const fresh = this.#fresh;
    while (e < end && heads[from[e]] < fresh) e++;
    return e;
  }

  /** The cheapest row that an edge can leave a vertex from, the newest among equals; or `NONE`. */
  carrier(vertex: number, time: number, strict: boolean): number {
    const end = this.#end;
    const cheaper = this.#cheaper;
    const fresh = this.#fresh;
    let row = this.#heads[vertex];
    if (row >= ROOT) return row - ROOT;
    if (row < fresh) return NONE;
    if (strict ? end[row] >= time : end[row] > time) row = this.#arrivedBy(row, time, strict);
    if (row < fresh || !this.#allows(end[row], time)) return NONE;
    for (let steps = 0; cheaper[row] >= fresh && this.#allows(end[cheaper[row]], time); steps++) {
      if (steps === SHORT_WALK) return this.#cheapestFrom(row, time);
      row = cheaper[row];
    }
    return row;
  }

  /** Whether a vertex can get a row at this time. It gets one an instant, and a source none. */
  canHear(vertex: number, arrival: number): boolean {
    const head = this.#heads[vertex];
    return head < this.#fresh || (head < ROOT && this.#end[head] < arrival);
  }

  add(vertex: number, parent: number, cost: number, arrival: number): void {
    const row = this.size++;
    if (row === this.cost.length) this.#grow();
    const costs = this.cost;
    const cheaper = this.#cheaper;
    const fresh = this.#fresh;
    let link = this.#previous[row] = this.#heads[vertex];
    while (link >= fresh && costs[link] >= cost) link = cheaper[link];
    cheaper[row] = link >= fresh ? link : NONE;
    costs[row] = cost;
    this.parent[row] = parent;
    this.#end[row] = arrival;
    this.#heads[vertex] = row;
  }

  // Both directions must round alike, or a chain could exist forwards and not backwards.
  #allows(end: number, time: number): boolean {
    return this.#backwards ? -end <= this.#maxWait - time : time <= end + this.#maxWait;
  }

  #firstFreshAt(time: number): number {
    return bisect(this.#roots, this.size, (row) => this.#allows(this.#end[row], time));
  }

  // The newest row of the same vertex that is in time for an edge, which `row` is not.
  #arrivedBy(row: number, time: number, strict: boolean): number {
    const end = this.#end;
    const previous = this.#previous;
    const isLate = (other: number) => strict ? end[other] >= time : end[other] > time;
    for (let steps = 0; steps < SHORT_WALK; steps++) {
      row = previous[row];
      if (row < this.#fresh || !isLate(row)) return row;
    }
    return previous[grown(this.#previousShortcuts, previous, row).climb(row, isLate)];
  }

  #cheapestFrom(row: number, time: number): number {
    const isFresh = (other: number) => this.#allows(this.#end[other], time);
    return grown(this.#cheaperShortcuts, this.#cheaper, row).climb(row, isFresh);
  }

  #grow(): void {
    const capacity = 4 * this.size;
    this.cost = resized(this.cost, capacity);
    this.parent = resized(this.parent, capacity);
    this.#end = resized(this.#end, capacity);
    this.#previous = resized(this.#previous, capacity);
    this.#cheaper = resized(this.#cheaper, capacity);
  }
}

function grown(shortcuts: Forest, links: Int32Array, through: number): Forest {
  while (shortcuts.size <= through) shortcuts.add(links[shortcuts.size]);
  return shortcuts;
}
