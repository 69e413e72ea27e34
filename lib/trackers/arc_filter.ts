import { EdgeColumns } from "../graph/edge_columns.ts";
import type { Rules } from "../rules.ts";

/** The graph's arc at a position of its own edges, or of what `arcsOf` made of them. */
export function arcAt({ serials }: EdgeColumns, e: number): number {
  return serials === undefined ? 2 * e : 2 * serials[e] + (e & 1);
}

/**
 * Applies `undirected`, `blocked` and `since` to a stretch of edges, while it is in the cache. So
 * no sweep has to know of them: it gets runs of directed arcs that are all allowed.
 */
export class ArcFilter {
  readonly #arcs = new EdgeColumns({ excerpt: true });
  readonly #pair = new EdgeColumns({ excerpt: true });
  // Each vertex has one bit, which is set if it is blocked.
  readonly #blocked: Int32Array;
  readonly #blocksAny: boolean;
  readonly #undirected: boolean;
  readonly #since: number;

  constructor(rules: Pick<Rules<number>, "since" | "undirected" | "blocked">, vertexCount: number) {
    this.#blocksAny = rules.blocked.length > 0;
    this.#undirected = rules.undirected;
    this.#since = rules.since;
    this.#blocked = new Int32Array(this.#blocksAny ? (vertexCount >> 5) + 1 : 0);
    for (const vertex of rules.blocked) this.#blocked[vertex >> 5] |= 1 << vertex;
  }

  /** Whether some of these edges would not pass as they are, if they arrive within the window. */
  affects(edges: EdgeColumns): boolean {
    return this.#undirected || this.#blocksAny || (this.#since > -Infinity && edges.hasDurations);
  }

  /** The edges themselves; or if undirected, both arcs of each in [begin, end), until the next call. */
  arcsOf(edges: EdgeColumns, begin: number, end: number): EdgeColumns {
    if (!this.#undirected) return edges;
    const arcs = this.#emptied(2 * (end - begin), edges);
    const { from, to, time, arrival, serials } = edges;
    const { from: senders, to: recipients, time: times, arrival: arrivals } = arcs;
    const arcSerials = arcs.serials!;
    for (let e = begin, a = 0; e < end; e++, a += 2) {
      senders[a] = recipients[a + 1] = from[e];
      senders[a + 1] = recipients[a] = to[e];
      times[a] = times[a + 1] = time[e];
      arcSerials[a] = arcSerials[a + 1] = e;
    }
    arcs.length = 2 * (end - begin);
    if (serials !== undefined) {
      for (let a = 0; a < arcs.length; a++) arcSerials[a] = serials[arcSerials[a]];
    }
    if (arcs.hasDurations) {
      for (let e = begin, a = 0; e < end; e++, a += 2) arrivals[a] = arrivals[a + 1] = arrival[e];
    }
    return arcs;
  }

  /** If undirected, both arcs of one edge, until the next call. It leaves those of `arcsOf` be. */
  bothWays({ from, to, time, arrival }: EdgeColumns, e: number): EdgeColumns | undefined {
    if (!this.#undirected) return undefined;
    const pair = this.#pair;
    pair.length = 0;
    pair.push(from[e], to[e], time[e], arrival[e]);
    pair.push(to[e], from[e], time[e], arrival[e]);
    return pair;
  }

  /** Whether an arc that arrives within the window may be used. */
  allows({ from, time }: EdgeColumns, a: number): boolean {
    if (time[a] < this.#since) return false;
    return !this.#blocksAny || ((this.#blocked[from[a] >> 5] >> from[a]) & 1) === 0;
  }

  /** Where the run of allowed arcs that begins at `a` ends. */
  endOfRun(arcs: EdgeColumns, a: number, end: number): number {
    if (arcs.hasDurations && this.#since > -Infinity) {
      while (a < end && this.allows(arcs, a)) a++;
      return a;
    }
    if (!this.#blocksAny) return end;
    const { from } = arcs;
    const blocked = this.#blocked;
    for (; a < end; a++) {
      const sender = from[a];
      if ((blocked[sender >> 5] >> sender) & 1) break;
    }
    return a;
  }

  /** The allowed arcs of positions [begin, end), in their order. Valid until the next call. */
  select(edges: EdgeColumns, begin: number, end: number): EdgeColumns {
    const all = this.arcsOf(edges, begin, end);
    const [first, last] = all === edges ? [begin, end] : [0, all.length];
    const { from, to, time, arrival } = all;
    // Where both are the same columns, each arc is read before it can be overwritten.
    const arcs = this.#emptied(last - first, edges);
    for (let a = first; a < last; a++) {
      if (this.allows(all, a)) arcs.push(from[a], to[a], time[a], arrival[a], all.serialOf(a));
    }
    return arcs;
  }

  #emptied(capacity: number, like: EdgeColumns): EdgeColumns {
    const arcs = this.#arcs;
    arcs.length = 0;
    arcs.reserve(capacity);
    if (like.hasDurations) arcs.allowDurations();
    return arcs;
  }
}
