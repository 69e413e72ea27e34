import { IntList, NONE } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";

const UNSEEN = 0;
const FINISHED = 2 ** 30;

/** Finds strongly connected components among a few edges at a time, by Tarjan's algorithm. */
export class Components {
  // Each vertex's incoming edges as a linked list, and how far the search has followed it.
  readonly #firstInto: Int32Array;
  readonly #nextInto: Int32Array;
  readonly #unfollowed: Int32Array;
  // An open vertex's depth in `#open`, from 1, and the least depth that leads to it.
  readonly #depth: Int32Array;
  readonly #least: Int32Array;
  readonly #open = new IntList();
  readonly #path = new IntList();
  readonly #entering = new IntList();
  readonly #inner = new IntList();

  /**
   * `visit` gets the edges that enter a component, and those within it, each grouped by recipient.
   * Self-loops are left out.
   */
  constructor(
    private readonly edges: EdgeColumns,
    vertexCount: number,
    private readonly visit: (entering: IntList, inner: IntList) => void,
  ) {
    this.#firstInto = new Int32Array(vertexCount).fill(NONE);
    this.#nextInto = new Int32Array(edges.length);
    this.#unfollowed = new Int32Array(vertexCount);
    this.#depth = new Int32Array(vertexCount);
    this.#least = new Int32Array(vertexCount);
  }

  /** Visits the components of these edges, each after all that lead to it. */
  visitAll(among: Int32Array): void {
    const { from, to } = this.edges;
    const [firstInto, depth] = [this.#firstInto, this.#depth];
    for (const edge of among) {
      if (from[edge] === to[edge]) continue;
      this.#nextInto[edge] = firstInto[to[edge]];
      firstInto[to[edge]] = edge;
    }
    for (const edge of among) if (depth[to[edge]] === UNSEEN) this.#search(to[edge]);
    for (const edge of among) {
      firstInto[to[edge]] = NONE;
      depth[from[edge]] = depth[to[edge]] = UNSEEN;
    }
  }

  // It follows edges against their direction, so that senders finish first.
  #search(root: number): void {
    const [unfollowed, depth, least] = [this.#unfollowed, this.#depth, this.#least];
    const path = this.#path;
    this.#enter(root);
    while (path.length > 0) {
      const vertex = path.items[path.length - 1];
      const edge = unfollowed[vertex];
      if (edge === NONE) {
        path.pop();
        if (least[vertex] === depth[vertex]) this.#finish(depth[vertex] - 1);
      } else if (depth[this.edges.from[edge]] === UNSEEN) {
        this.#enter(this.edges.from[edge]);
      } else {
        least[vertex] = Math.min(least[vertex], least[this.edges.from[edge]]);
        unfollowed[vertex] = this.#nextInto[edge];
      }
    }
  }

  #enter(vertex: number): void {
    this.#path.push(vertex);
    this.#open.push(vertex);
    this.#depth[vertex] = this.#least[vertex] = this.#open.length;
    this.#unfollowed[vertex] = this.#firstInto[vertex];
  }

  #finish(first: number): void {
    const [open, entering, inner] = [this.#open, this.#entering, this.#inner];
    entering.length = inner.length = 0;
    for (let i = first; i < open.length; i++) {
      for (let edge = this.#firstInto[open.items[i]]; edge !== NONE; edge = this.#nextInto[edge]) {
        if (this.#least[this.edges.from[edge]] === FINISHED) entering.push(edge);
        else inner.push(edge);
      }
    }
    while (open.length > first) this.#least[open.pop()] = FINISHED;
    this.visit(entering, inner);
  }
}
