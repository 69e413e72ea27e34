import { atLeast, bisect, keepLoaded, NONE } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { AdmittedEdges } from "../tree/admitted_edges.ts";

/** The rank of a source, which can start later than any chain. */
export const SOURCE: number = 2 ** 30 - 1;

/**
 * Numbers the times at which chains left the source, in ascending order: if it sent at 5, 20 and
 * 21, these starts have the ranks 0, 1 and 2. A sweep only asks which of two starts is later, so it
 * can keep a 32-bit rank for each vertex instead of a 64-bit time. That needs half the cache and
 * no branch, and is three times as fast.
 */
export class StartRanks {
  /** The start of each rank. */
  readonly starts: number[] = [];
  /**
   * An edge with a duration can leave at 10 and arrive after the start 20 has its rank. No rank is
   * free between 5 and 20, so this turns false, and trackers compare the times themselves.
   */
  areExact = true;
  /** Per vertex, the rank of its latest start: `SOURCE`, or `NONE` until it is reached. */
  rank: Int32Array = new Int32Array(0);
  #lastFound = 0;

  reserve(vertexCount: number): void {
    this.rank = atLeast(this.rank, vertexCount, NONE);
  }

  /** The rank of a start, which is added if it is the latest so far. */
  rankOf(start: number): number {
    const { starts } = this;
    if (starts.length === 0 || start > starts[starts.length - 1]) return starts.push(start) - 1;
    // Slow edges arrive nearly in the order they left, so the answer is mostly next to the last.
    let rank = Math.min(this.#lastFound + 1, starts.length - 1);
    if (starts[rank] !== start) rank = bisect(0, starts.length, (other) => starts[other] >= start);
    this.#lastFound = rank;
    if (starts[rank] !== start) this.areExact = false;
    return rank;
  }

  /** The rank that edge `e` would bring, or `NONE`. */
  offeredBy(edges: EdgeColumns, e: number): number {
    const rank = this.rank[edges.from[e]];
    return rank === SOURCE ? this.rankOf(edges.time[e]) : rank;
  }

  /** The first position from `e` on whose sender's rank is `lead` above its recipient's, or more. */
  nextLeading({ from, to }: EdgeColumns, e: number, end: number, lead: number): number {
    const { rank } = this;
    while (e < end && (rank[from[e]] < rank[to[e]] + lead || rank[from[e]] === NONE)) e++;
    return e;
  }

  /** Takes untangled edges one by one, and lists those that bring a later start. */
  sweep(edges: EdgeColumns, begin: number, end: number, admitted: AdmittedEdges): void {
    if (end - begin > 1) this.preload(edges, begin, end);
    for (let e = begin; e < end;) e = this.#sweepOn(edges, e, end, admitted);
  }

  /** Loads what a sweep will read. With no branch to wait for, the cache misses overlap. */
  preload({ from, to }: EdgeColumns, begin: number, end: number): void {
    const { rank } = this;
    let loaded = 0;
    for (let e = begin; e < end; e++) loaded ^= rank[from[e]] ^ rank[to[e]];
    keepLoaded(loaded);
  }

  // Up to the next edge that leaves a source. Nearly half the edges are admitted, so a branch on
  // that would often be mispredicted.
  #sweepOn(edges: EdgeColumns, e: number, end: number, admitted: AdmittedEdges): number {
    const { rank } = this;
    const { from, to } = edges;
    const { positions, values } = admitted;
    const source = SOURCE | 0;
    let { count } = admitted;
    let offered = this.offeredBy(edges, e) | 0;
    do {
      const known = rank[to[e]];
      const isLater = (known - offered) >>> 31;
      rank[to[e]] = known + ((offered - known) & -isLater);
      positions[count] = e;
      values[count] = offered;
      count += isLater;
    } while (++e < end && (offered = rank[from[e]]) !== source);
    admitted.count = count;
    return e;
  }

  /** Keeps the latest start and those that pass a test. Each vertex's rank must be set again. */
  retain(isNeeded: (start: number) => boolean): void {
    const { starts } = this;
    let kept = 0;
    for (let rank = 0; rank < starts.length; rank++) {
      if (rank === starts.length - 1 || isNeeded(starts[rank])) starts[kept++] = starts[rank];
    }
    starts.length = kept;
  }

  /** Forgets the starts at or after a time. */
  rewind(time: number): void {
    const { starts } = this;
    starts.length = bisect(0, starts.length, (rank) => starts[rank] >= time);
  }
}
