import { BitSet } from "../../collections/bit_set.ts";
import { edgeOf, recipientOf, senderOf } from "../../graph/adjacency.ts";
import type { Query } from "../query.ts";

/** Which row of a scan hangs from which. The sources' rows come first, and have no arc. */
export class Lineage {
  #depth: Int32Array | undefined;
  #root: Int32Array | undefined;

  /** `parent` has, per row, the row that passed it on. */
  constructor(readonly parent: Int32Array, private readonly roots: number) {}

  hops(row: number): number {
    return (this.#depth ??= this.#handDown(() => 0, 1))[row];
  }

  /** The row of the source that a row's chain began at. */
  root(row: number): number {
    return (this.#root ??= this.#handDown((root) => root, 0))[row];
  }

  #handDown(ofRoot: (root: number) => number, step: number): Int32Array {
    const { parent } = this;
    const values = new Int32Array(parent.length);
    for (let row = 0; row < parent.length; row++) {
      values[row] = row < this.roots ? ofRoot(row) : values[parent[row]] + step;
    }
    return values;
  }
}

/**
 * The parents of a scan's rows, without a waiting limit. Each row of a vertex is better than the one
 * before, so an arc leaves the newest that is in time.
 */
export function parentsOf(query: Query, arcs: Int32Array): Int32Array {
  const { graph: { edges, vertices }, sources, strict } = query;
  const { time, arrival } = edges;
  const parent = new Int32Array(arcs.length);
  const newest = new Int32Array(vertices.size);
  sources.forEach((source, row) => newest[source] = row);
  const overtaken = overtakenRows(query, arcs);
  const left = new Float64Array(overtaken.length);
  for (let i = 0; i < left.length; i++) left[i] = time[edgeOf(arcs[overtaken[i]])];
  const linked = new BitSet(arcs.length);
  for (let row = sources.length, known = row, next = 0; row < arcs.length; row++) {
    const now = arrival[edgeOf(arcs[row])];
    // Under `strict`, a row cannot pass anything on until its instant is over.
    if (!strict || now > arrival[edgeOf(arcs[known])]) {
      for (; known < row; known++) newest[recipientOf(edges, arcs[known])] = known;
    }
    for (; next < left.length && (strict ? left[next] <= now : left[next] < now); next++) {
      parent[overtaken[next]] = newest[senderOf(edges, arcs[overtaken[next]])];
      linked.add(overtaken[next]);
    }
    if (!linked.has(row)) parent[row] = newest[senderOf(edges, arcs[row])];
  }
  return parent;
}

/** The arcs of one row's chain by the same rule, last to first, from one pass back over the rows. */
export function searchChain(query: Query, arcs: Int32Array, row: number): number[] {
  const { graph: { edges }, sources, strict } = query;
  const { time, arrival } = edges;
  const chain = [arcs[row]];
  let sender = senderOf(edges, arcs[row]);
  let left = time[edgeOf(arcs[row])];
  const isSource = new Set(sources);
  while (!isSource.has(sender)) {
    do row--; while (recipientOf(edges, arcs[row]) !== sender);
    const e = edgeOf(arcs[row]);
    if (strict ? arrival[e] >= left : arrival[e] > left) continue;
    chain.push(arcs[row]);
    sender = senderOf(edges, arcs[row]);
    left = time[e];
  }
  return chain;
}

// The rows whose edges were overtaken, earliest departure first.
function overtakenRows({ graph, sources, undirected }: Query, arcs: Int32Array): Int32Array {
  const { overtaken } = graph.obstacles(undirected);
  if (overtaken === undefined) return new Int32Array(0);
  const { positions, byDeparture } = overtaken;
  const isOvertaken = new BitSet(graph.edges.length);
  for (let slot = 0; slot < positions.length; slot++) isOvertaken.add(positions[slot]);
  // Without a waiting limit, at most one arc of an edge is admitted. Row 0 stands for neither.
  const rowOfSlot = new Int32Array(positions.length);
  for (let row = sources.length; row < arcs.length; row++) {
    const e = edgeOf(arcs[row]);
    if (isOvertaken.has(e)) rowOfSlot[overtaken.slotFrom(e)] = row;
  }
  return byDeparture.map((slot) => rowOfSlot[slot]).filter((row) => row !== 0);
}
