import { IntList } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import { SOURCE, StartRanks } from "../../trackers/start_ranks.ts";
import { Sweeper } from "../../trackers/sweeper.ts";
import type { Query } from "../query.ts";
import { AdmittedArcs } from "./admitted_arcs.ts";

/** The ranks for a scan. Slow edges arrive out of the order they left in, so theirs are set ahead. */
export function startRanksOf(query: Query): StartRanks {
  const { graph, sources, undirected } = query;
  const { from, to, time, hasDurations } = graph.edges;
  const ranks = new StartRanks();
  if (!hasDurations) return ranks;
  const isSource = new BitSet(graph.vertices.size);
  for (const source of sources) isSource.add(source);
  const leaving = new IntList();
  const [begin, end] = graph.span(query);
  for (const senders of undirected ? [from, to] : [from]) {
    listMembers(senders, { begin, end, among: isSource }, leaving);
  }
  const starts = new Float64Array(leaving.length).map((_, i) => time[leaving.items[i]]);
  for (const start of starts.sort()) ranks.rankOf(start);
  return ranks;
}

function listMembers(
  vertices: Int32Array,
  { begin, end, among }: { begin: number; end: number; among: BitSet },
  positions: IntList,
): void {
  for (let e = begin; e < end; e++) if (among.has(vertices[e])) positions.push(e);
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
