import { NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import { SOURCE, StartRanks } from "../../trackers/start_ranks.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { Query } from "../query.ts";
import { AdmittedArcs } from "./admitted_arcs.ts";

/** The ranks for a scan. Slow edges arrive out of the order they left in, so theirs are set ahead. */
export function startRanksOf(query: Query): StartRanks {
  const { graph, undirected } = query;
  const { from, to, time, hasDurations } = graph.edges;
  const ranks = new StartRanks();
  if (!hasDurations) return ranks;
  const [begin, end] = graph.span(query);
  const starts = [];
  for (const column of undirected ? [from, to] : [from]) {
    const senders = column.subarray(0, end);
    const nextFrom = finderOf(query, senders);
    for (let e = nextFrom(begin); e !== NONE; e = nextFrom(e + 1)) starts.push(time[e]);
  }
  for (const start of new Float64Array(starts).sort()) ranks.rankOf(start);
  return ranks;
}

// It gives the first position from `e` on that holds a source, or NONE.
function finderOf({ sources, graph }: Query, vertices: Int32Array): (e: number) => number {
  if (sources.length === 1) return (e) => vertices.indexOf(sources[0], e);
  const isSource = new BitSet(graph.vertices.size);
  for (const source of sources) isSource.add(source);
  return (e) => {
    while (e < vertices.length && !isSource.has(vertices[e])) e++;
    return e < vertices.length ? e : NONE;
  };
}

/** Admits what `StartTracker` would, without its tree. An edge's carrier is the rank that it brings. */
export class StartScan extends Sweeper {
  readonly rows: AdmittedArcs;
  readonly #ranks: StartRanks;

  constructor(query: Query) {
    super(query.strict);
    const ranks = this.#ranks = startRanksOf(query);
    this.rows = new AdmittedArcs(query, ranks.starts);
    ranks.reserve(query.graph.vertices.size);
    for (const source of query.sources) ranks.rank[source] = SOURCE;
  }

  goesFirst(rankA: number, a: number, rankB: number, b: number): boolean {
    return (rankB - rankA || a - b) < 0;
  }

  protected carrierOf(e: number): number {
    return this.#ranks.offeredBy(this.edges, e);
  }

  protected admits(rank: number, e: number): boolean {
    return rank > this.#ranks.rank[this.edges.to[e]];
  }

  protected take(rank: number, e: number): void {
    this.#ranks.rank[this.edges.to[e]] = rank;
    this.rows.add(this.edges, e, rank);
  }

  protected nextPromising(e: number, end: number): number {
    return this.#ranks.nextLeading(this.edges, e, end, 1);
  }

  protected override sweep(begin: number, end: number): void {
    this.#ranks.sweep(this.edges, begin, end, this.admitted);
    this.rows.addAll(this.edges, this.admitted);
  }
}
