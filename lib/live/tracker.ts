import { NONE } from "../collections/arrays.ts";
import { EdgeColumns } from "../graph/edge_columns.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { CandidateHeap, type CandidateOrder } from "./candidate_heap.ts";
import { InstantIndex } from "./instant_index.ts";

const NO_EDGES = new EdgeColumns();

/**
 * Keeps a traversal's tree up to date as directed edges come in chronological order. The tree only
 * gains leaves (docs/algorithm.md has the argument); a subclass says which candidates become one.
 */
export abstract class Tracker<Tree extends OccurrenceTree = OccurrenceTree>
  implements CandidateOrder {
  /** The edges being taken in. */
  protected edges: EdgeColumns = NO_EDGES;
  readonly #candidates = new CandidateHeap(this);
  readonly #senders = new InstantIndex();

  /** A tracker without sources, for an empty tree. */
  constructor(readonly tree: Tree, private readonly strict: boolean) {}

  /** Whether edge `a` below `parentA` is to be taken before edge `b` below `parentB`. */
  abstract goesFirst(parentA: number, a: number, parentB: number, b: number): boolean;

  /** Whether edge `e` below `parent` beats its recipient's head. */
  protected abstract admits(parent: number, e: number): boolean;

  /** The first position in [e, end) that might be admitted as things stand, else `end`. */
  protected abstract nextPromising(e: number, end: number): number;

  /** Notes a vertex's new head, or `NONE`, in what `nextPromising` reads. */
  protected abstract noteHead(vertex: number, row: number): void;

  /** Makes room for vertices below `count`. */
  reserveVertices(count: number): void {
    this.tree.reserveVertices(count);
  }

  /** Adds a source, before any edge. */
  addSource(vertex: number): void {
    this.noteHead(vertex, this.tree.addRoot(vertex));
  }

  /** Takes in positions [begin, end): whole instants, later than all that the tree holds. */
  advance(edges: EdgeColumns, begin: number, end: number): void {
    this.edges = edges;
    const { arrival } = edges;
    for (let e = this.nextPromising(begin, end); e < end;) {
      const now = arrival[e];
      let first = e;
      let last = e + 1;
      while (first > begin && arrival[first - 1] === now) first--;
      while (last < end && arrival[last] === now) last++;

      if (last - first === 1 || this.#actsAlone(e, first, last)) this.#take(this.#parentOf(e), e);
      else this.#settle(first, last);
      e = this.nextPromising(last, end);
    }
  }

  /** Forgets every occurrence that ends at or after `time`. */
  rewind(time: number): void {
    const { tree } = this;
    while (tree.size > tree.roots && tree.end[tree.size - 1] >= time) {
      const vertex = tree.pop();
      this.noteHead(vertex, tree.heads[vertex]);
    }
  }

  // Best first, so that a vertex is admitted at most once and passes on at most once.
  #settle(first: number, last: number): void {
    const { from, to } = this.edges;
    const candidates = this.#candidates;
    const senders = this.#senders;
    senders.build(from, first, last);
    for (let e = this.nextPromising(first, last); e < last; e = this.nextPromising(e + 1, last)) {
      this.#offer(e);
    }
    while (candidates.size > 0) {
      const { parent, edge } = candidates;
      candidates.pop();
      if (!this.#take(parent, edge) || this.strict) continue;
      for (let e = senders.first(to[edge]); e !== NONE; e = senders.next(e)) this.#offer(e);
    }
  }

  // Whether the instant's first promising edge has no rival and nobody to pass on to.
  #actsAlone(e: number, first: number, last: number): boolean {
    const { from, to } = this.edges;
    for (let other = first; other < last; other++) if (from[other] === to[e]) return false;
    return this.nextPromising(e + 1, last) === last;
  }

  #parentOf(e: number): number {
    return this.tree.arrivedBy(this.edges.from[e], this.edges.time[e], this.strict);
  }

  #offer(e: number): void {
    const parent = this.#parentOf(e);
    if (parent !== NONE && this.admits(parent, e)) this.#candidates.push(parent, e);
  }

  #take(parent: number, e: number): boolean {
    if (parent === NONE || !this.admits(parent, e)) return false;
    const { edges } = this;
    const vertex = edges.to[e];
    const row = this.tree.append(vertex, parent, edges.tagOf(e), edges.time[e], edges.arrival[e]);
    this.noteHead(vertex, row);
    return true;
  }
}
