import { atLeast, bisect, NONE, resized } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { AdmittedEdges } from "./admitted_edges.ts";
import { type Waiting, WaitingLimit } from "./waiting_limit.ts";

// Past this many `previous` links, a search switches to bisecting the vertex's history.
const SHORT_WALK = 16;
// Columns this long come from the system untouched; shorter ones may have to be cleared.
const FREE_TO_RESERVE = 1 << 23;
const LARGE = 1 << 17;

/**
 * A traversal's tree, in which a vertex can occur many times. An occurrence is a row number. Each
 * source has a root row; a tracker appends all other rows in order of arrival.
 */
export class OccurrenceTree {
  /** How many rows there are, roots included. */
  size = 0;
  /** How many rows are roots. They come first. */
  roots = 0;
  vertex: Int32Array = new Int32Array(8);
  /** The occurrence that passed it on. */
  parent: Int32Array = new Int32Array(8);
  /** The number of the edge that brought it. */
  edge: Int32Array = new Int32Array(8);
  /** The same vertex's occurrence that arrived before this one. */
  previous: Int32Array = new Int32Array(8);
  /** When the edge arrived. For a root it is `-Infinity`. */
  end: Float64Array = new Float64Array(8);
  /** When the edge left: the very same array as `end`, until an edge has a duration. */
  departure: Float64Array = this.end;
  /** Per vertex, the occurrence that arrived last. */
  heads: Int32Array = new Int32Array(0);
  // Depths are worked out when first asked for: each costs a cache miss, and some queries never ask.
  #depth: Int32Array = new Int32Array(8);
  #measured = 0;
  #root: Int32Array = new Int32Array(0);
  #rooted = 0;
  #waitingLimit: WaitingLimit | undefined;
  readonly #longHistories = new Map<number, number[]>();

  /** Per row, its hops from the source. Valid until the tree changes. */
  get depth(): Int32Array {
    this.#measure();
    return this.#depth;
  }

  /** The root above a row. Only a tree with several sources is ever asked. */
  rootOf(row: number): number {
    const { parent } = this;
    const root = this.#root = atLeast(this.#root, row + 1);
    for (let next = this.#rooted; next <= row; this.#rooted = ++next) {
      root[next] = parent[next] === NONE ? next : root[parent[next]];
    }
    return root[row];
  }

  /** When a row's chain left the source. */
  startOf(row: number): number {
    while (this.parent[row] >= this.roots) row = this.parent[row];
    return this.departure[row];
  }

  /** Makes occurrences expire, before any is added. */
  limitWaiting(waiting: Waiting): WaitingLimit {
    return this.#waitingLimit = new WaitingLimit(this, (row) => this.costOf(row), waiting);
  }

  /** What makes one occurrence of a vertex worse to pass on from than another. */
  protected costOf(row: number): number {
    return this.depth[row];
  }

  /** Whether a row is better than all earlier ones of its vertex. Without a limit, each is. */
  isRecord(row: number): boolean {
    return this.#waitingLimit?.isRecord(row) ?? true;
  }

  /** Makes room for vertices below `count`. */
  reserveVertices(count: number): void {
    this.heads = atLeast(this.heads, count, NONE);
  }

  /** Makes room for `capacity` rows. Room that is never filled costs no real memory. */
  reserve(capacity: number): void {
    if (capacity > this.vertex.length) this.resize(capacity);
  }

  protected resize(capacity: number): void {
    const hasDurations = this.departure !== this.end;
    this.vertex = resized(this.vertex, capacity);
    this.parent = resized(this.parent, capacity);
    this.edge = resized(this.edge, capacity);
    this.#depth = resized(this.#depth, capacity);
    this.previous = resized(this.previous, capacity);
    this.end = resized(this.end, capacity);
    this.departure = hasDurations ? resized(this.departure, capacity) : this.end;
  }

  /** `reserve`, for the most rows that there could be, where that is no waste. */
  reserveIfFree(capacity: number): void {
    if (capacity > FREE_TO_RESERVE) this.reserve(capacity);
  }

  /** Adds a source. All roots come before the first `append`. */
  addRoot(vertex: number): number {
    this.roots++;
    return this.append(vertex, NONE, NONE, -Infinity, -Infinity);
  }

  /** Adds a leaf, which becomes its vertex's head. */
  append(vertex: number, parent: number, edge: number, departure: number, end: number): number {
    const row = this.appendUnlinked(vertex, parent, edge, departure, end);
    this.previous[row] = this.heads[vertex];
    return this.heads[vertex] = row;
  }

  /** Adds a leaf, and leaves `previous` and `heads` to `linkLatestFirst`. */
  appendUnlinked(
    vertex: number,
    parent: number,
    edge: number,
    departure: number,
    end: number,
  ): number {
    const row = this.size++;
    if (row === this.vertex.length) this.#grow();
    if (departure !== end && this.departure === this.end) {
      this.departure = resized(this.end.subarray(0, row), this.end.length);
    }
    this.vertex[row] = vertex;
    this.parent[row] = parent;
    this.edge[row] = edge;
    this.end[row] = end;
    this.departure[row] = departure;
    return row;
  }

  /** Adds a leaf below its sender's head for each admitted edge. None may have a duration. */
  protected appendAll(edges: EdgeColumns, admitted: AdmittedEdges): void {
    const { count, positions } = admitted;
    const first = this.size;
    this.size += count;
    if (this.size > this.vertex.length) this.#grow();
    const { vertex, parent, edge, previous, end, heads } = this;
    const { from, to, time } = edges;
    // Short loops, so that the processor has many cache misses under way at once.
    for (let i = 0; i < count; i++) {
      const e = positions[i];
      vertex[first + i] = to[e];
      parent[first + i] = from[e];
      edge[first + i] = edges.serialOf(e);
      end[first + i] = time[e];
    }
    for (let row = first; row < first + count; row++) {
      const recipient = vertex[row];
      parent[row] = heads[parent[row]];
      previous[row] = heads[recipient];
      heads[recipient] = row;
    }
    if (this.departure !== end) this.departure.set(end.subarray(first, this.size), first);
  }

  /** `appendAll` for admitted edges whose values are their depths. */
  appendAtDepths(edges: EdgeColumns, admitted: AdmittedEdges): void {
    const first = this.size;
    this.#measure();
    this.appendAll(edges, admitted);
    const depth = this.#depth;
    for (let i = 0; i < admitted.count; i++) depth[first + i] = admitted.values[i];
    this.#measured = this.size;
    admitted.count = 0;
  }

  /** Removes the last row, and gives its vertex. */
  pop(): number {
    const row = --this.size;
    this.forgetFrom(row);
    const vertex = this.vertex[row];
    this.heads[vertex] = this.previous[row];
    const history = this.#longHistories.get(vertex);
    if (history?.at(-1) === row) history.pop();
    return vertex;
  }

  /**
   * Keeps only the marked rows, in their order, and gives the new number of each. Roots, heads and
   * the parents of marked rows must be marked.
   */
  retain(marks: Uint8Array): Int32Array {
    const { vertex, parent, previous, heads, roots, size } = this;
    const moved = new Int32Array(size);
    for (let row = 0; row < roots; row++) moved[row] = row;
    for (let row = roots; row < size; row++) if (marks[row] === 1) heads[vertex[row]] = NONE;
    let kept = roots;
    for (let row = roots; row < size; row++) {
      if (marks[row] === 0) continue;
      this.moveRow(row, kept);
      parent[kept] = moved[parent[row]];
      previous[kept] = heads[vertex[kept]];
      heads[vertex[kept]] = moved[row] = kept++;
    }
    this.size = kept;
    this.forgetFrom(0);
    this.#longHistories.clear();
    // The room that a burst of traffic took is given back.
    if (this.vertex.length > 64 * kept + LARGE) this.resize(8 * kept);
    return moved;
  }

  protected moveRow(row: number, to: number): void {
    this.vertex[to] = this.vertex[row];
    this.edge[to] = this.edge[row];
    this.end[to] = this.end[row];
    this.departure[to] = this.departure[row];
  }

  /** Voids what has been worked out for the rows from `first` on. */
  protected forgetFrom(first: number): void {
    this.#measured = Math.min(this.#measured, first);
    this.#rooted = Math.min(this.#rooted, first);
    this.#waitingLimit?.forgetFrom(first);
  }

  /** A vertex's head, or `NONE`, also for a vertex that the tree has no room for. */
  headOf(vertex: number): number {
    return vertex >= 0 && vertex < this.heads.length ? this.heads[vertex] : NONE;
  }

  /** The occurrence that an edge would hang from, if it left the vertex at `time`; or `NONE`. */
  carrier(vertex: number, time: number, strict: boolean): number {
    const row = this.#arrivedBy(vertex, time, strict);
    const limit = this.#waitingLimit;
    return limit === undefined || row < this.roots ? row : limit.cheapest(row, time);
  }

  // The vertex's last occurrence that ends by `time` (before it, if `strict`), or `NONE`.
  #arrivedBy(vertex: number, time: number, strict: boolean): number {
    const { end, previous } = this;
    let row = this.heads[vertex];
    for (let steps = 0; row !== NONE && (strict ? end[row] >= time : end[row] > time); steps++) {
      if (steps === SHORT_WALK) return this.#searchHistory(vertex, time, strict);
      row = previous[row];
    }
    return row;
  }

  /** A vertex's occurrences in order of arrival. Valid until the tree changes. */
  history(vertex: number): readonly number[] {
    const history = this.#longHistories.get(vertex) ?? [];
    const known = history.at(-1) ?? NONE;
    const newer = [];
    for (let row = this.headOf(vertex); row !== known; row = this.previous[row]) newer.push(row);
    while (newer.length > 0) history.push(newer.pop()!);
    if (history.length > SHORT_WALK) this.#longHistories.set(vertex, history);
    return history;
  }

  /** Links the rows of a batch traversal, which meets a vertex's latest arrival first. */
  linkLatestFirst(): void {
    this.heads.fill(NONE);
    for (let row = this.size - 1; row >= 0; row--) {
      this.previous[row] = this.heads[this.vertex[row]];
      this.heads[this.vertex[row]] = row;
    }
  }

  // Large blocks come from the system untouched, so spare room in them is free and copying is not.
  #grow(): void {
    const { size } = this;
    this.reserve(Math.max(2 * size, size < LARGE ? 0 : Math.min(8 * size, 128 * LARGE)));
  }

  #measure(): void {
    const { parent, size } = this;
    const depth = this.#depth;
    for (let row = this.#measured; row < size; row++) {
      depth[row] = parent[row] === NONE ? 0 : depth[parent[row]] + 1;
    }
    this.#measured = size;
  }

  #searchHistory(vertex: number, time: number, strict: boolean): number {
    const { end } = this;
    const history = this.history(vertex);
    const tooLate = (i: number) => strict ? end[history[i]] >= time : end[history[i]] > time;
    return history[bisect(0, history.length, tooLate) - 1] ?? NONE;
  }
}
