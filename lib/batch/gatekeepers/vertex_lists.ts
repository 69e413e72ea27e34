import { IntList, NONE } from "../../collections/arrays.ts";
import { Forest } from "../../collections/forest.ts";

/** The list that holds no vertex. */
export const EMPTY = 0;

// One of 32 bits. A list's signature has those of its vertices, so lists that share no bit share no
// vertex.
function signatureOf(vertex: number): number {
  return 1 << vertex;
}

/**
 * Lists of distinct vertices that share their beginnings. A list is a node of one tree, and holds
 * the vertices on the way down to it: `b`, `b c` and `b d` take three nodes.
 */
export class VertexLists {
  readonly #tree = new Forest();
  readonly #vertex = new IntList();
  readonly #signature = new IntList();
  // Per node, the depth of the lowest node at or above it that was not its vertex's first.
  readonly #repeatDepth = new IntList();
  // Per vertex, its first and last node, or EMPTY.
  readonly #oldest: Int32Array;
  readonly #newest: Int32Array;
  readonly #markedIn: Int32Array;
  #marking = 0;

  constructor(vertexCount: number) {
    this.#oldest = new Int32Array(vertexCount);
    this.#newest = new Int32Array(vertexCount);
    this.#markedIn = new Int32Array(vertexCount);
    this.#tree.add(NONE);
    this.#vertex.push(NONE);
    this.#signature.push(0);
    this.#repeatDepth.push(0);
  }

  lengthOf(list: number): number {
    return this.#tree.depth[list];
  }

  /** A list's vertices, first to last. */
  verticesOf(list: number): number[] {
    return this.#below(EMPTY, list).reverse();
  }

  /** A list with one more vertex, which it must not hold yet. */
  append(list: number, vertex: number): number {
    const tree = this.#tree;
    const newest = this.#newest[vertex];
    if (newest !== EMPTY && tree.parent[newest] === list) return newest;
    const node = this.#newest[vertex] = tree.add(list);
    if (newest === EMPTY) this.#oldest[vertex] = node;
    this.#vertex.push(vertex);
    this.#signature.push(this.#signature.items[list] | signatureOf(vertex));
    this.#repeatDepth.push(newest === EMPTY ? this.#repeatDepth.items[list] : tree.depth[node]);
    return node;
  }

  /** `append`, for a list that may hold the vertex already. */
  include(list: number, vertex: number): number {
    const { parent } = this.#tree;
    const oldest = this.#oldest[vertex];
    const mayHold = (this.#signature.items[list] & signatureOf(vertex)) !== 0;
    if (mayHold && oldest !== EMPTY && parent[this.#newest[vertex]] !== list) {
      for (let node = list; node >= oldest; node = parent[node]) {
        if (this.#vertex.items[node] === vertex) return list;
      }
    }
    return this.append(list, vertex);
  }

  /** The vertices that two lists share. It is `a` itself if `b` holds all of them. */
  intersect(a: number, b: number): number {
    if (a === b) return a;
    if ((this.#signature.items[a] & this.#signature.items[b]) === 0) return EMPTY;
    const shared = this.#tree.commonAncestor(a, b);
    const repeatDepth = this.#repeatDepth.items;
    // Below the node where they part, a vertex can be in both only if it has two nodes.
    const areDisjoint = Math.max(repeatDepth[a], repeatDepth[b]) <= this.lengthOf(shared);
    if (shared === a || shared === b || areDisjoint) return shared;

    const marking = ++this.#marking;
    for (const vertex of this.#below(shared, b)) this.#markedIn[vertex] = marking;
    const own = this.#below(shared, a);
    const kept = own.filter((vertex) => this.#markedIn[vertex] === marking);
    if (kept.length === own.length) return a;
    return kept.reduceRight((list, vertex) => this.append(list, vertex), shared);
  }

  /** Adds to each vertex's count how many of these lists hold it. */
  countHolders(lists: Int32Array, holders: Int32Array): void {
    const { parent, size } = this.#tree;
    const below = new Int32Array(size);
    for (let i = 0; i < lists.length; i++) below[lists[i]]++;
    for (let node = size - 1; node > EMPTY; node--) {
      holders[this.#vertex.items[node]] += below[node];
      below[parent[node]] += below[node];
    }
  }

  // The vertices that a list has beyond a beginning of it, last to first.
  #below(beginning: number, list: number): number[] {
    const vertices = [];
    for (; list !== beginning; list = this.#tree.parent[list]) {
      vertices.push(this.#vertex.items[list]);
    }
    return vertices;
  }
}
