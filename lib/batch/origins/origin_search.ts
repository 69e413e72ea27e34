import type { EdgeColumns } from "../../graph/edge_columns.ts";

/** One edge of a chain, by its number, in the direction it is travelled. */
export interface ChainLink {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
}

/** Finds how late each vertex could have left and still reached the targets. */
export interface OriginSearch {
  /** Per vertex: `Infinity` for a target, `-Infinity` for one that cannot reach it. */
  readonly departure: Float64Array;
  /** Takes in positions [begin, end): whole instants of the window, earlier than all before. */
  retreat(edges: EdgeColumns, begin: number, end: number): void;
  /** Says that the log has been read. */
  finish(): void;
  /** A chain that leaves an origin at its latest departure. */
  steps(vertex: number): Iterable<ChainLink>;
}
