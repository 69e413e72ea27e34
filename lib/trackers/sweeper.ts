import { NONE } from "../collections/arrays.ts";
import { EdgeColumns } from "../graph/edge_columns.ts";
import type { Overtaken } from "../graph/overtaken.ts";
import { findTangles } from "../graph/tangles.ts";
import { AdmittedEdges, SWEEP } from "../tree/admitted_edges.ts";
import { arcAt, type ArcFilter } from "./arc_filter.ts";
import { CandidateHeap, type CandidateOrder } from "./candidate_heap.ts";
import { HandOvers } from "./hand_overs.ts";
import { InstantIndex } from "./instant_index.ts";

const NO_EDGES = new EdgeColumns();
// Looking through this many edges of an instant is quicker than indexing them.
const FEW_TIES = 8;

/** What is known of some edges before they are taken in. */
export interface Preparation {
  /** Their tangles. Without a filter they can be left out, and are then searched for. */
  readonly tangles?: Int32Array;
  /** Their overtaken edges, if the tangles leave out the other slow ones. */
  readonly overtaken?: Overtaken;
  /** Tells which arcs count, where those are not simply the edges. */
  readonly filter?: ArcFilter;
}

/**
 * One pass over edges in chronological order. It sweeps those that can be taken one by one, and
 * settles each tangled instant best first. A subclass says what a sender hands to an edge, its
 * carrier, and which carriers a recipient admits.
 */
export abstract class Sweeper implements CandidateOrder {
  /** The directed edges being taken in. */
  protected edges: EdgeColumns = NO_EDGES;
  protected readonly admitted: AdmittedEdges = new AdmittedEdges();
  readonly #candidates = new CandidateHeap(this);
  readonly #senders = new InstantIndex();
  #filter: ArcFilter | undefined;
  #handOvers: HandOvers | undefined;

  constructor(protected readonly strict: boolean) {}

  /** Whether edge `a` with `carrierA` is to be taken before edge `b` with `carrierB`. */
  abstract goesFirst(carrierA: number, a: number, carrierB: number, b: number): boolean;

  /** What the sender of edge `e` hands to it, or `NONE` if the edge cannot leave. */
  protected abstract carrierOf(e: number): number;

  /** Whether edge `e` with this carrier brings its recipient anything new. */
  protected abstract admits(carrier: number, e: number): boolean;

  protected abstract take(carrier: number, e: number): void;

  /** The first position from `e` on that a quick look cannot rule out, or `end`. */
  protected abstract nextPromising(e: number, end: number): number;

  /** Takes in untangled positions. An override does faster what settling them would do. */
  protected sweep(begin: number, end: number): void {
    for (let e = begin; (e = this.nextPromising(e, end)) < end; e++) this.#takeIfAdmitted(e);
  }

  /** Looks ahead at the stretch that `advance` takes in next, for example to load what it needs. */
  protected prepare(_begin: number, _end: number): void {}

  /** Whether untangled edges, and the two arcs of an undirected one, can be taken one by one. */
  protected get canSweep(): boolean {
    return true;
  }

  /** Takes in positions [begin, end): whole instants, later than all that came before. */
  advance(edges: EdgeColumns, begin: number, end: number, known: Preparation = {}): void {
    const { tangles = findTangles(edges, begin, end), overtaken } = known;
    const { strict } = this;
    const filter = this.#filter = known.filter;
    const handOvers = this.#handOvers = overtaken &&
      new HandOvers(edges, overtaken, { begin, end, strict });
    let tangle = 0;
    for (let first = begin, last; first < end; first = last) {
      last = endOfStretch(edges, first, end);
      const arcs = this.edges = filter?.arcsOf(edges, first, last) ?? edges;
      const placeOf = (e: number) => arcs === edges ? e : 2 * (e - first);
      this.prepare(placeOf(first), placeOf(last));
      for (let e = first, stop; e < last; e = stop) {
        while (handOvers?.leavesAt === e) this.#handOver(edges, handOvers);
        while (tangle < tangles.length && tangles[tangle + 1] <= e) tangle += 2;
        const nextTangle = tangle < tangles.length ? tangles[tangle] : end;
        stop = Math.min(last, handOvers?.leavesAt ?? last);
        if (!this.canSweep) this.settleAll(arcs, placeOf(e), placeOf(stop));
        else if (e < nextTangle) {
          stop = Math.min(stop, nextTangle);
          this.sweepAll(arcs, placeOf(e), placeOf(stop));
        } else {
          stop = Math.min(stop, tangles[tangle + 1]);
          this.settleAll(arcs, placeOf(e), placeOf(stop));
        }
      }
    }
  }

  #handOver(edges: EdgeColumns, handOvers: HandOvers): void {
    const bothWays = this.#filter?.bothWays(edges, handOvers.edge);
    this.edges = bothWays ?? edges;
    if (bothWays === undefined) handOvers.keep(this.carrierOf(handOvers.edge), NONE);
    else handOvers.keep(this.carrierOf(0), this.carrierOf(1));
  }

  /** Takes in untangled directed arcs. */
  protected sweepAll(arcs: EdgeColumns, begin: number, end: number): void {
    this.edges = arcs;
    for (let a = begin; a < end;) {
      // It is even, so that it does not part the two arcs of an undirected edge.
      const last = Math.min((a & ~1) + 2 * SWEEP, end);
      const endOfRun = this.#filter?.endOfRun(arcs, a, last) ?? last;
      this.admitted.reserve(endOfRun - a);
      if (endOfRun > a) this.sweep(a, endOfRun);
      a = endOfRun < last ? endOfRun + 1 : last;
    }
  }

  /** Takes in whole instants of directed arcs. */
  protected settleAll(edges: EdgeColumns, begin: number, end: number): void {
    this.edges = edges;
    const { arrival } = edges;
    for (let e = begin, last; (e = this.nextPromising(e, end)) < end; e = last) {
      let first = e;
      while (first > begin && arrival[first - 1] === arrival[e]) first--;
      for (last = e + 1; last < end && arrival[last] === arrival[e];) last++;
      if (last - first === 1) this.#takeIfAdmitted(e);
      else this.#settle(first, last);
    }
  }

  // Best first, so that a vertex is admitted at most once and passes on at most once.
  #settle(first: number, last: number): void {
    const { from, to } = this.edges;
    const candidates = this.#candidates;
    const senders = this.#senders;
    for (let e = first; (e = this.nextPromising(e, last)) < last; e++) this.#offer(e);
    const isIndexed = last - first > FEW_TIES;
    if (isIndexed && candidates.size > 0 && !this.strict) senders.build(from, first, last);
    while (candidates.size > 0) {
      const { carrier, edge } = candidates;
      candidates.pop();
      if (!this.admits(carrier, edge)) continue;
      this.take(carrier, edge);
      if (this.strict) continue;
      if (isIndexed) {
        for (let e = senders.first(to[edge]); e !== NONE; e = senders.next(e)) this.#offer(e);
      } else {
        for (let e = first; e < last; e++) if (from[e] === to[edge]) this.#offer(e);
      }
    }
  }

  #offer(e: number): void {
    const carrier = this.#admittedCarrier(e);
    if (carrier !== NONE) this.#candidates.push(carrier, e);
  }

  #takeIfAdmitted(e: number): void {
    const carrier = this.#admittedCarrier(e);
    if (carrier !== NONE) this.take(carrier, e);
  }

  #admittedCarrier(e: number): number {
    if (this.#filter?.allows(this.edges, e) === false) return NONE;
    const carrier = this.#handOvers?.carrierOf(arcAt(this.edges, e)) ?? this.carrierOf(e);
    return carrier !== NONE && this.admits(carrier, e) ? carrier : NONE;
  }
}

// A stretch is whole instants, and few enough to stay in the cache.
function endOfStretch({ arrival }: EdgeColumns, first: number, end: number): number {
  let last = Math.min(first + SWEEP, end);
  while (last < end && arrival[last] === arrival[last - 1]) last++;
  return last;
}
