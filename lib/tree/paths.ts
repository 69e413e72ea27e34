import { NONE } from "../collections/arrays.ts";
import type { NamedEdge, Vertex } from "../edge.ts";
import { cheapestOfEach, type Cost } from "./choices.ts";
import type { NamedTree } from "./named_tree.ts";
import type { Occurrences } from "./occurrences.ts";

/** One answer for each reached vertex. Sources are left out. Rows and paths are built on demand. */
export interface Paths<Row> extends Iterable<Row> {
  /** How many vertices have an answer. */
  readonly size: number;
  /** Whether this vertex has one. */
  has(vertex: Vertex): boolean;
  /** A vertex's answer. */
  get(vertex: Vertex): Row | undefined;
  /** The chain of edges behind it, first to last, each in the direction it was travelled. */
  path(vertex: Vertex): NamedEdge[] | undefined;
}

type Describe<Row> = (occurrences: Occurrences, row: number) => Row;

/** Which occurrence of each vertex is its answer. */
export interface Choice {
  /** How many vertices have one. */
  readonly size: number;
  /** A row, or `NONE`, for each vertex. It is asked for once at most. */
  rows(): Int32Array;
}

/** The choice of these rows, a row or `NONE` for each vertex. */
export function choiceOf(rows: Int32Array, { roots }: { roots: number }): Choice {
  let size = 0;
  for (let v = 0; v < rows.length; v++) size += (roots - 1 - rows[v]) >>> 31;
  return { size, rows: () => rows };
}

/** The paths to each vertex's cheapest occurrence in a tree. */
export function cheapestPaths<Row>(
  named: NamedTree,
  cost: Cost,
  describe: Describe<Row>,
): Paths<Row> {
  return new ChosenPaths(named, choiceOf(cheapestOfEach(named.tree, cost), named), describe);
}

/** The paths to one chosen occurrence of each vertex. */
export class ChosenPaths<Row> implements Paths<Row> {
  readonly size: number;
  readonly #occurrences: Occurrences;
  readonly #choice: Choice;
  readonly #describe: Describe<Row>;
  #chosen: Int32Array | undefined;

  constructor(occurrences: Occurrences, choice: Choice, describe: Describe<Row>) {
    this.#occurrences = occurrences;
    this.#choice = choice;
    this.#describe = describe;
    this.size = choice.size;
  }

  has(vertex: Vertex): boolean {
    return this.#rowOf(vertex) !== NONE;
  }

  get(vertex: Vertex): Row | undefined {
    const row = this.#rowOf(vertex);
    return row === NONE ? undefined : this.#describe(this.#occurrences, row);
  }

  path(vertex: Vertex): NamedEdge[] | undefined {
    const row = this.#rowOf(vertex);
    return row === NONE ? undefined : this.#occurrences.path(row);
  }

  /** The answers by arrival; among equals fewer hops come first, then the earlier edge. */
  *[Symbol.iterator](): IterableIterator<Row> {
    const all = this.#occurrences;
    // A tracker's rows are in order of arrival, so sorting by row first leaves only ties to move.
    const rows = Array.from(this.#rows.filter((row) => row >= all.roots).sort());
    rows.sort((a, b) =>
      all.end(a) - all.end(b) || all.hops(a) - all.hops(b) || all.edge(a) - all.edge(b)
    );
    for (const row of rows) yield this.#describe(all, row);
  }

  get #rows(): Int32Array {
    return this.#chosen ??= this.#choice.rows();
  }

  #rowOf(vertex: Vertex): number {
    const row = this.#rows[this.#occurrences.indexOf(vertex)] ?? NONE;
    return row < this.#occurrences.roots ? NONE : row;
  }
}
