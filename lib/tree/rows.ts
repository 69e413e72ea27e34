import type { IntervalTree } from "./interval_tree.ts";
import type { NamedTree } from "./named_tree.ts";

/** When and through whom a vertex heard. */
export interface Arrival {
  /** Who heard. */
  readonly vertex: string;
  /** When. */
  readonly arrival: number;
  /** How many edges the chain has. */
  readonly hops: number;
  /** The sender of its last edge. */
  readonly via: string;
}

/** A vertex's fastest chain. */
export interface Fastest {
  /** Who heard. */
  readonly vertex: string;
  /** When the chain left the source. */
  readonly start: number;
  /** When it arrived. */
  readonly end: number;
  /** `end - start`. */
  readonly duration: number;
}

/** A vertex's shortest chain. */
export interface Shortest {
  /** Who heard. */
  readonly vertex: string;
  /** How many edges the chain has. */
  readonly hops: number;
  /** The earliest arrival in that many. */
  readonly arrival: number;
}

/** The interval of one DFS-v2 occurrence. */
export interface Interval {
  /** Who heard. */
  readonly vertex: string;
  /** When the chain left the source. */
  readonly start: number;
  /** When it arrived. */
  readonly end: number;
  /** Whether the vertex has another interval with this start and an earlier end. */
  readonly dominated: boolean;
}

/** Describes an occurrence as an arrival. */
export function arrivalAt(named: NamedTree, row: number): Arrival {
  const { end, depth } = named.tree;
  return { vertex: named.name(row), arrival: end[row], hops: depth[row], via: named.via(row) };
}

/** Describes an occurrence as a fastest chain. */
export function fastestAt(named: NamedTree<IntervalTree>, row: number): Fastest {
  const start = named.tree.start[row];
  const end = named.tree.end[row];
  return { vertex: named.name(row), start, end, duration: end - start };
}

/** Describes an occurrence as a shortest chain. */
export function shortestAt(named: NamedTree, row: number): Shortest {
  return { vertex: named.name(row), hops: named.tree.depth[row], arrival: named.tree.end[row] };
}

/** Describes a DFS-v2 occurrence as an interval. */
export function intervalAt(named: NamedTree<IntervalTree>, row: number): Interval {
  const { tree } = named;
  const dominated = tree.isDominated(row);
  return { vertex: named.name(row), start: tree.start[row], end: tree.end[row], dominated };
}
