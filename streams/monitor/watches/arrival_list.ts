import { bisect, NONE } from "../../../lib/collections/arrays.ts";
import type { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";
import { ArrivalTable } from "./arrival_table.ts";

/** Follows a live BFS tree, and keeps each vertex's first arrival within some number of hops. */
export class ArrivalList {
  /** The arrivals as of the last `finish`. */
  finished: ArrivalTable = new ArrivalTable();
  /** Whether `finish` has been called yet. */
  hasFinished = false;
  // The tree now has the first `#kept` of the finished arrivals, and then those of the draft.
  readonly #draft = new ArrivalTable();
  #kept = 0;
  #read: number;

  constructor(private readonly tree: OccurrenceTree, private readonly maxHops = Infinity) {
    this.#read = tree.roots;
  }

  /** Drops the rows that the tree has just lost. */
  rewound(): void {
    const { finished, tree: { size } } = this;
    if (this.#read <= size) return;
    const draft = this.#draft;
    this.#read = size;
    this.#kept = bisect(0, this.#kept, (rank) => finished.rowAt(rank) >= size);
    draft.size = bisect(0, draft.size, (rank) => draft.rowAt(rank) >= size);
  }

  /**
   * Reads up to `count` of the tree's new rows, and says whether that was all. `changed` hears of
   * each answer that is new or differs from the finished one.
   */
  readOn(count: number, changed?: (row: number, corrected: boolean) => void): boolean {
    const { finished, tree } = this;
    const { vertex, size } = tree;
    const draft = this.#draft;
    // A cascade's tree gains roots.
    this.#read = Math.max(this.#read, tree.roots);
    for (const stop = Math.min(size, this.#read + count); this.#read < stop;) {
      const row = this.#read++;
      if (!this.#isFirst(row)) continue;
      const rank = draft.push(tree, row);
      if (changed === undefined) continue;
      const told = finished.rankOf(vertex[row]);
      if (told === NONE || !draft.agrees(rank, finished, told)) changed(row, told !== NONE);
    }
    return this.#read === size;
  }

  /** Makes all that has been read the finished answer. */
  finish(): void {
    this.finished = this.finished.spliced(this.#kept, this.#draft);
    this.hasFinished = true;
    this.#kept = this.finished.size;
    this.#draft.clear();
  }

  #isFirst(row: number): boolean {
    const { tree, maxHops } = this;
    if (maxHops === Infinity) return tree.previous[row] === NONE;
    if (tree.depth[row] > maxHops) return false;
    const told = this.finished.rankOf(tree.vertex[row]);
    return (told === NONE || told >= this.#kept) && this.#draft.rankOf(tree.vertex[row]) === NONE;
  }
}
