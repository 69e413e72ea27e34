import { IntList, NONE } from "../collections/arrays.ts";
import { stableOrder } from "../collections/stable_order.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import { type Circuit, CircuitBuilder } from "./circuit.ts";
import { ExpiringHoldings, LastingHoldings, type VertexHoldings } from "./holdings.ts";
import { Ties } from "./ties.ts";

/** What shapes a circuit, besides its edges. */
export interface WiringOptions {
  readonly vertexCount: number;
  readonly tangles: Int32Array;
  readonly strict: boolean;
  /** Whether what arrived is too old to leave at a time. Without it, nothing ever is. */
  readonly isTooLate?: (arrival: number, time: number) => boolean;
  /** Whether the pass tells chains apart by their hops. Only then can there be knots. */
  readonly countsHops: boolean;
}

/** Wires chronological edges into a circuit of O(V + E) steps. */
export function wire(edges: EdgeColumns, options: WiringOptions): Circuit {
  const wiring = new Wiring(edges, options);
  // An edge with a duration may leave at any point, also between tangles.
  const tangles = edges.hasDurations ? [0, edges.length] : options.tangles;
  let next = 0;
  for (let i = 0; i < tangles.length; i += 2) {
    wiring.addOneByOne(next, tangles[i]);
    wiring.addByInstant(tangles[i], next = tangles[i + 1]);
  }
  wiring.addOneByOne(next, edges.length);
  return wiring.finish();
}

class Wiring {
  readonly #builder: CircuitBuilder;
  readonly #holdings: VertexHoldings;
  readonly #ties: Ties;
  readonly #strict: boolean;
  // The value that each edge took along when it left.
  readonly #carried: Int32Array;
  readonly #byDeparture: Int32Array | undefined;
  #departed = 0;
  readonly #tied = new IntList();
  // For each vertex, the first edge of the last instant in which a tied edge entered it.
  readonly #enteredIn: Int32Array;

  constructor(private readonly edges: EdgeColumns, options: WiringOptions) {
    const { vertexCount, isTooLate } = options;
    const builder = this.#builder = new CircuitBuilder(edges.length + vertexCount);
    this.#holdings = isTooLate === undefined
      ? new LastingHoldings(builder, edges, vertexCount)
      : new ExpiringHoldings(builder, edges, vertexCount, isTooLate);
    this.#ties = new Ties(builder, edges, vertexCount, options.countsHops);
    this.#strict = options.strict;
    this.#carried = new Int32Array(edges.length);
    if (edges.hasDurations) this.#byDeparture = stableOrder(edges.time.subarray(0, edges.length));
    this.#enteredIn = new Int32Array(vertexCount).fill(NONE);
  }

  addOneByOne(begin: number, end: number): void {
    const { from, time } = this.edges;
    const holdings = this.#holdings;
    for (let e = begin; e < end; e++) holdings.receive(e, holdings.passable(from[e], time[e]));
    this.#departed = end;
  }

  addByInstant(begin: number, end: number): void {
    const { arrival } = this.edges;
    for (let first = begin, last = begin; first < end; first = last) {
      do last++; while (last < end && arrival[last] === arrival[first]);
      this.#addInstant(first, last);
    }
  }

  finish(): Circuit {
    return this.#builder.finish(this.#holdings.heard, this.#holdings.entries);
  }

  // An edge that cannot chain within the instant has left before anything of the instant arrives.
  #addInstant(first: number, last: number): void {
    const { arrival, to } = this.edges;
    const tied = this.#tied;
    this.#departBy(arrival[first]);
    tied.length = 0;
    for (let e = first; e < last; e++) {
      if (this.#isTied(e)) {
        tied.push(e);
        this.#enteredIn[to[e]] = first;
      } else {
        this.#holdings.receive(e, this.#carried[e]);
      }
    }
    if (tied.length > 0) this.#addTied(first, arrival[first]);
  }

  // Whether an edge can pass on what arrives in its own instant.
  #isTied(edge: number): boolean {
    return !this.#strict && this.edges.time[edge] === this.edges.arrival[edge];
  }

  #departBy(now: number): void {
    const { from, time, length } = this.edges;
    for (; this.#departed < length; this.#departed++) {
      const edge = this.#byDeparture?.[this.#departed] ?? this.#departed;
      if (this.#strict ? time[edge] > now : time[edge] >= now) return;
      if (this.#isTied(edge)) continue;
      this.#carried[edge] = this.#holdings.passable(from[edge], time[edge]);
    }
  }

  #addTied(instant: number, now: number): void {
    const { from, to } = this.edges;
    const { items, length } = this.#tied;
    const holdings = this.#holdings;
    let chains = false;
    for (let i = 0; i < length; i++) chains ||= this.#enteredIn[from[items[i]]] === instant;
    if (!chains) {
      for (let i = 0; i < length; i++) {
        holdings.receive(items[i], holdings.passable(from[items[i]], now));
      }
      return;
    }
    const [tied, { values }] = [this.#tied.view(), this.#ties];
    for (const edge of tied) values[to[edge]] = holdings.heard[to[edge]];
    for (const edge of tied) values[from[edge]] = holdings.passable(from[edge], now);
    this.#ties.settle(tied);
    holdings.receiveSettled(tied, values);
  }
}
