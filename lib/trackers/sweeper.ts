import { NONE } from "../collections/arrays.ts";
import { EdgeColumns } from "../graph/edge_columns.ts";
import type { Overtaken } from "../graph/overtaken.ts";
import { findTangles } from "../graph/tangles.ts";
import { AdmittedEdges, SWEEP } from "../tree/admitted_edges.ts";
import { arcAt, type ArcFilter } from "./arc_filter.ts";
import { CandidateHeap, type CandidateOrder } from "./candidate_heap.ts";
import { InstantIndex } from "./instant_index.ts";

const NO_EDGES = new EdgeColumns();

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
  // Where the next tangle stands in the list of them.
  #tangle = 0;
  #overtaken: Overtaken | undefined;
  // What each overtaken edge was handed when it left, forwards and then backwards.
  #handed: Int32Array = new Int32Array(0);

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

  /** Looks at positions that are about to be swept or settled, as to load what they will need. */
  protected prepare(_begin: number, _end: number): void {}

  /** Whether untangled edges, and the two arcs of an undirected one, can be taken one by one. */
  protected get canSweep(): boolean {
    return true;
  }

  /** Takes in positions [begin, end): whole instants, later than all that came before. */
  advance(edges: EdgeColumns, begin: number, end: number, known: Preparation = {}): void {
    const { tangles = findTangles(edges, begin, end), overtaken } = known;
    this.#filter = known.filter;
    this.#overtaken = overtaken;
    this.#tangle = 0;
    let e = begin;
    if (overtaken !== undefined) {
      const { time, arrival } = edges;
      const { positions, byDeparture, arrivedBefore } = overtaken;
      this.#handed = new Int32Array(2 * positions.length);
      for (let i = 0; i < positions.length; i++) {
        const slow = positions[byDeparture[i]];
        if (slow < begin || slow >= end) continue;
        let leavesAt = Math.max(e, arrivedBefore[i]);
        while (!this.strict && arrival[leavesAt] === time[slow]) leavesAt++;
        this.#takeIn(edges, e, e = leavesAt, tangles);
        this.#handOver(edges, slow, byDeparture[i]);
      }
    }
    this.#takeIn(edges, e, end, tangles);
  }

  #takeIn(edges: EdgeColumns, e: number, end: number, tangles: Int32Array): void {
    while (e < end && this.canSweep) {
      while (this.#tangle < tangles.length && tangles[this.#tangle + 1] <= e) this.#tangle += 2;
      const first = this.#tangle < tangles.length ? tangles[this.#tangle] : end;
      if (e < first) this.sweepAll(edges, e, e = Math.min(first, end));
      else this.settleAll(edges, e, e = Math.min(tangles[this.#tangle + 1], end));
    }
    this.settleAll(edges, e, end);
  }

  #handOver(edges: EdgeColumns, slow: number, slot: number): void {
    const arcs = this.edges = this.#filter?.arcsOf(edges, slow, slow + 1) ?? edges;
    this.#handed[2 * slot] = this.carrierOf(arcs === edges ? slow : 0);
    if (arcs !== edges) this.#handed[2 * slot + 1] = this.carrierOf(1);
  }

  protected sweepAll(edges: EdgeColumns, begin: number, end: number): void {
    const filter = this.#filter;
    for (let first = begin; first < end; first += SWEEP) {
      const last = Math.min(first + SWEEP, end);
      const arcs = this.edges = filter?.arcsOf(edges, first, last) ?? edges;
      const start = arcs === edges ? first : 0;
      const stop = arcs === edges ? last : arcs.length;
      this.admitted.reserve(stop - start);
      this.prepare(start, stop);
      for (let a = start; a < stop; a++) {
        const endOfRun = filter?.endOfRun(arcs, a, stop) ?? stop;
        if (endOfRun > a) this.sweep(a, endOfRun);
        a = endOfRun;
      }
    }
  }

  protected settleAll(edges: EdgeColumns, begin: number, end: number): void {
    const { arrival } = edges;
    for (let first = begin, last = begin; first < end; first = last) {
      last = Math.min(first + SWEEP, end);
      while (last < end && arrival[last] === arrival[last - 1]) last++;
      const arcs = this.#filter?.arcsOf(edges, first, last) ?? edges;
      if (arcs === edges) this.#settleEach(edges, first, last);
      else this.#settleEach(arcs, 0, arcs.length);
    }
  }

  #settleEach(edges: EdgeColumns, begin: number, end: number): void {
    this.edges = edges;
    this.prepare(begin, end);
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
    if (candidates.size > 0 && !this.strict) senders.build(from, first, last);
    while (candidates.size > 0) {
      const { carrier, edge } = candidates;
      candidates.pop();
      if (!this.admits(carrier, edge)) continue;
      this.take(carrier, edge);
      if (this.strict) continue;
      for (let e = senders.first(to[edge]); e !== NONE; e = senders.next(e)) this.#offer(e);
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
    const carrier = this.#carrierOnLeaving(e);
    return carrier !== NONE && this.admits(carrier, e) ? carrier : NONE;
  }

  #carrierOnLeaving(e: number): number {
    const overtaken = this.#overtaken;
    if (overtaken === undefined) return this.carrierOf(e);
    const arc = arcAt(this.edges, e);
    const slot = overtaken.slotFrom(arc >> 1);
    const isOvertaken = slot < overtaken.positions.length && overtaken.positions[slot] === arc >> 1;
    return isOvertaken ? this.#handed[2 * slot + (arc & 1)] : this.carrierOf(e);
  }
}
