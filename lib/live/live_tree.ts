import type { Edge } from "../edge.ts";
import type { Rules } from "../rules.ts";
import { NamedTree } from "../tree/named_tree.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Cone } from "../trackers/cone.ts";
import type { Tracker } from "../trackers/tracker.ts";

/** Grows a tracker's tree from edge objects. It keeps no edges, only the ids of the tree's. */
export class LiveTree<Tree extends OccurrenceTree> {
  readonly named: NamedTree<Tree>;
  /** What feeds the tracker. An edge's serial is its place in the open instant. */
  readonly cone: Cone;
  readonly #idBySerial: Edge["id"][] = [];
  readonly #idByRow: Edge["id"][] = [];
  #serials = 0;
  #hasIds = false;

  constructor(rules: Rules, tracker: Tracker<Tree>) {
    this.cone = new Cone(rules, [tracker]);
    const idOf = (row: number) => this.#idByRow[row]?.toString();
    this.named = new NamedTree(tracker.tree, this.cone.vertices, idOf);
  }

  /** Takes an edge of the open instant, and gives its serial. */
  push({ from, to, time, arrival = time, id }: Edge): number {
    if (id !== undefined) this.#hasIds = true;
    if (this.#hasIds) this.#idBySerial[this.#serials] = id;
    this.cone.push(from, to, time, arrival, this.#serials);
    return this.#serials++;
  }

  close(): void {
    const settled = this.named.tree.size;
    this.cone.settle();
    this.finish(settled);
  }

  /** The second half of `close`, for a tree that had `settled` rows before this instant. */
  finish(settled: number): void {
    this.keepIds(settled);
    this.cone.discard();
    this.#serials = 0;
  }

  /** Notes the ids of the rows from `first` on, which the open instant made. */
  keepIds(first: number): void {
    if (!this.#hasIds) return;
    const { size, edge } = this.named.tree;
    while (this.#idByRow.length < first) this.#idByRow.push(undefined);
    for (let row = first; row < size; row++) this.#idByRow[row] = this.#idBySerial[edge[row]];
  }

  /** The id of an edge of the open instant. */
  idOfSerial(serial: number): string | undefined {
    return this.#idBySerial[serial]?.toString();
  }
}
