import { NONE } from "../collections/arrays.ts";
import type { Edge, EdgeInput } from "../edge.ts";
import type { Naming } from "../graph/vertex_ids.ts";
import type { Rules } from "../rules.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Horizon } from "./horizon.ts";
import { neededRows } from "./needed_rows.ts";
import { Kept, type Note, notedEdge, noteOf } from "./notes.ts";

/** The rules of a path, and what an operator is to remember. */
export interface LiveRules extends Rules {
  readonly forgetAfter: number;
  readonly keepEdges: boolean;
}

// A small tree is thinned ever less often as the stream goes on, up to this many steps apart.
const LONGEST_IDLE = 4096;

/** The chains of a live tree. Under `forgetAfter` it drops the rows that no chain can need again. */
export class Chains<Tree extends OccurrenceTree = OccurrenceTree> {
  /** Left out if nothing is ever forgotten. */
  readonly horizon: Horizon | undefined;
  /** How many rows are gone. They all lay before the recent ones, which moved down by this much. */
  dropped = 0;
  #notes: Note[] = [];
  #held: { row: number; readonly foundAt: number }[] = [];
  #steps = 0;
  #due = 0;

  /** `onThinned` is called when rows have been dropped and the rest renumbered. */
  constructor(
    readonly tree: Tree,
    private readonly naming: Naming,
    private readonly rules: LiveRules,
    private readonly onThinned?: (horizon: Horizon) => void,
  ) {
    this.horizon = rules.forgetAfter < Infinity ? new Horizon(rules.forgetAfter) : undefined;
  }

  /** The time to remember with a result, for `recentPath`. */
  get now(): number {
    return this.horizon === undefined ? 0 : this.horizon.now;
  }

  name(row: number): string {
    return this.naming.nameOf(this.tree.vertex[row]);
  }

  via(row: number): string {
    return this.name(this.tree.parent[row]);
  }

  /** What to remember of an edge, should it make a row. */
  noteOf(edge: Edge, original: EdgeInput): Note {
    return this.rules.keepEdges ? new Kept(original) : noteOf(edge);
  }

  setNote(row: number, note: Note): void {
    const notes = this.#notes;
    if (note === undefined && row >= notes.length) return;
    while (notes.length < row) notes.push(undefined);
    notes[row] = note;
  }

  /** The edges from the source, or from `ancestor`, down to a row. */
  path(row: number, ancestor = NONE): EdgeInput[] {
    const { parent, departure, end, roots } = this.tree;
    const edges = [];
    for (; row >= roots && row !== ancestor; row = parent[row]) {
      const note = this.#notes[row];
      edges.push(notedEdge(this.via(row), this.name(row), departure[row], end[row], note));
    }
    return edges.reverse();
  }

  /** The path of a row that was new at `foundAt`, when `ordinal` was the row plus `dropped`. */
  recentPath(ordinal: number, foundAt: number): EdgeInput[] {
    this.horizon?.checkTraceable(foundAt);
    return this.path(ordinal - this.dropped);
  }

  /** Keeps a row of any age for as long as a result that is found now can be traced. */
  hold(row: number): () => EdgeInput[] {
    const held = { row, foundAt: this.now };
    if (this.horizon !== undefined) this.#held.push(held);
    return () => {
      this.horizon?.checkTraceable(held.foundAt);
      return this.path(held.row);
    };
  }

  /** To be called after each edge, once its results are out. It takes O(1) on average. */
  forget(): void {
    const { horizon, tree } = this;
    if (horizon === undefined) return;
    horizon.advance();
    if (++this.#steps + tree.size < this.#due) return;
    this.#thin(horizon);
    const idle = Math.min(this.#steps / 4, LONGEST_IDLE);
    this.#due = this.#steps + tree.size + Math.max(idle, 4 * tree.size);
  }

  #thin(horizon: Horizon): void {
    const { tree } = this;
    const wait = this.rules.maxWait < Infinity ? this.rules.maxWait : 0;
    const held = this.#held = this.#held.filter(({ foundAt }) => !horizon.isPast(foundAt));
    const isPast = (end: number) => horizon.isPast(end + wait);
    const needed = neededRows(tree, isPast, held.map(({ row }) => row));
    const moved = tree.retain(needed);
    for (const one of held) one.row = moved[one.row];
    this.#notes = this.#notes.filter((_, row) => needed[row] === 1);
    this.dropped += needed.length - tree.size;
    this.onThinned?.(horizon);
  }
}
