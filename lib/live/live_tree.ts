import type { Edge, EdgeInput } from "../edge.ts";
import { Cone } from "../trackers/cone.ts";
import type { Tracker } from "../trackers/tracker.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Chains, type LiveRules } from "./chains.ts";
import { LiveNames } from "./live_names.ts";
import type { Note } from "./notes.ts";

/** Grows a tracker's tree from edge objects. It keeps only notes of the tree's edges. */
export class LiveTree<Tree extends OccurrenceTree> {
  readonly chains: Chains<Tree>;
  /** What feeds the tracker. An edge's serial is its place in the open instant. */
  readonly cone: Cone;
  /** The notes of the open instant's edges, by serial. */
  readonly notes: Note[] = [];
  #serials = 0;
  #hasNotes = false;

  constructor(rules: LiveRules, tracker: Tracker<Tree>) {
    const names = new LiveNames();
    this.cone = new Cone(rules, [tracker], names);
    this.chains = new Chains(tracker.tree, names, rules, (horizon) => {
      tracker.thinned((time) => horizon.isPast(time));
    });
  }

  /** Takes an edge of the open instant, and gives its serial. */
  push(edge: Edge, original: EdgeInput): number {
    const { from, to, time, arrival = time } = edge;
    const note = this.chains.noteOf(edge, original);
    if (note !== undefined) this.#hasNotes = true;
    if (this.#hasNotes) this.notes[this.#serials] = note;
    this.cone.push(from, to, time, arrival, this.#serials);
    return this.#serials++;
  }

  close(): void {
    const settled = this.chains.tree.size;
    this.cone.settle();
    this.finish(settled);
  }

  /** The second half of `close`, for a tree that had `settled` rows before this instant. */
  finish(settled: number): void {
    this.keepNotes(settled);
    this.cone.discard();
    this.#serials = 0;
  }

  /** Keeps the notes of the rows from `first` on, which the open instant made. */
  keepNotes(first: number): void {
    if (!this.#hasNotes) return;
    const { size, edge } = this.chains.tree;
    for (let row = first; row < size; row++) this.chains.setNote(row, this.notes[edge[row]]);
  }
}
