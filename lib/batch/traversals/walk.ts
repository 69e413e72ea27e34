import { type IntList, keepLoaded, NONE } from "../../collections/arrays.ts";
import { edgeOf, senderOf } from "../../graph/adjacency.ts";
import { IntervalTree } from "../../tree/interval_tree.ts";
import { NamedTree } from "../../tree/named_tree.ts";
import type { Query } from "../query.ts";
import type { Untraversed } from "../arcs/untraversed.ts";

const AHEAD = 64;

/** What a traversed edge turned out to be. */
export const StepKind = { tree: 0, forward: 1, backward: 2, cross: 3, nonTree: 4 } as const;

/** What a batch traversal leaves behind: its tree, and a step for each arc that it traversed. */
export class Walk {
  /** The occurrences, in the order they were visited. */
  readonly tree: IntervalTree = new IntervalTree();
  readonly named: NamedTree<IntervalTree>;
  /** How many arcs were traversed. */
  steps = 0;
  /** Per step, the arc. */
  readonly arcs: Int32Array;
  /** Per step, one of `StepKind`. */
  readonly kinds: Uint8Array;
  /** Per step, the occurrence that it left. */
  readonly origins: Int32Array;
  /** Per step, its recipient's newest occurrence just after it. */
  readonly targets: Int32Array;
  // Two views of 16 bytes a vertex: the end of its newest occurrence, and then that occurrence.
  readonly #earliest: Float64Array;
  readonly #newest: Int32Array;

  constructor(readonly query: Query) {
    const { tree } = this;
    const { vertices, ids } = query.graph;
    // Room that is never filled costs no real memory, while growing would copy.
    const [begin, end] = query.graph.span(query);
    const most = (query.undirected ? 2 : 1) * (end - begin);
    this.arcs = new Int32Array(most);
    this.kinds = new Uint8Array(most);
    this.origins = new Int32Array(most);
    this.targets = new Int32Array(most);
    this.#earliest = new Float64Array(2 * vertices.size).fill(Infinity);
    this.#newest = new Int32Array(this.#earliest.buffer);
    tree.reserveVertices(vertices.size);
    tree.reserveIfFree(query.sources.length + most);
    for (const source of query.sources) {
      this.#newest[4 * source + 2] = tree.addRoot(source);
      this.#earliest[2 * source] = -Infinity;
    }
    this.named = new NamedTree(
      tree,
      vertices,
      (row) => ids.at(tree.edge[row]),
      (row) => query.graph.tags.at(tree.edge[row]),
    );
  }

  /** A vertex's earliest arrival so far, or `Infinity`. */
  earliestOf(vertex: number): number {
    return this.#earliest[2 * vertex];
  }

  /** A vertex's newest occurrence, or `NONE`. */
  newestOf(vertex: number): number {
    return this.earliestOf(vertex) === Infinity ? NONE : this.#newest[4 * vertex + 2];
  }

  /** Starts loading what the last of some slots will need, so that the cache misses overlap. */
  preload(untraversed: Untraversed, slots: IntList, first: number): void {
    let loaded = 0;
    for (let i = Math.max(first, slots.length - AHEAD); i < slots.length; i++) {
      const vertex = untraversed.recipientAt(slots.items[i]);
      loaded ^= this.#newest[4 * vertex] ^ untraversed.preload(vertex);
    }
    keepLoaded(loaded);
  }

  /** The root of the source that an arc leaves. */
  rootOf(arc: number): number {
    return this.tree.heads[senderOf(this.query.graph.edges, arc)];
  }

  /** Makes an occurrence of the recipient of an arc that was handed out. */
  visit(untraversed: Untraversed, slot: number, parent: number): number {
    const vertex = untraversed.recipientAt(slot);
    const end = this.#earliest[2 * vertex] = untraversed.arrivalAt(slot);
    const edge = edgeOf(untraversed.arcAt(slot));
    const row = this.tree.appendUnlinked(vertex, parent, edge, untraversed.timeAt(slot), end);
    this.#newest[4 * vertex + 2] = row;
    return row;
  }

  record(arc: number, kind: number, origin: number, target: number): void {
    this.origins[this.steps] = origin;
    this.targets[this.steps] = target;
    this.arcs[this.steps] = arc;
    this.kinds[this.steps++] = kind;
  }
}
