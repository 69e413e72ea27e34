import { IntList, keepLoaded } from "../../collections/arrays.ts";
import { EMPTY, VertexLists } from "./vertex_lists.ts";

// A vertex's record: the beginning of its list, how many vertices follow, and those.
const BEGINNING = 0;
const COUNT = 1;
const TAIL = 2;
const FIELDS = 8;

/**
 * One list for each vertex, empty at first. Its last few vertices stand in the vertex's own record.
 * Most lists fit there whole, so they are copied and compared without a walk through the tree, where
 * every step would wait for memory.
 */
export class HeldLists {
  readonly lists: VertexLists;
  /** The number after the last vertex. Its list stays empty. */
  readonly spare: number;
  readonly #records: Int32Array;

  constructor(vertexCount: number) {
    this.spare = vertexCount;
    this.lists = new VertexLists(vertexCount);
    // The system sets a page of memory up twice if it is read first, so this writes them all.
    this.#records = new Int32Array(FIELDS * (vertexCount + 1)).fill(0);
  }

  /** Loads the records of the first `count` of these vertices. */
  preload(vertices: Int32Array, count: number): void {
    const records = this.#records;
    let loaded = 0;
    // In a loop this short, dozens of cache misses overlap.
    for (let i = 0; i < count; i++) loaded ^= records[FIELDS * vertices[i]];
    keepLoaded(loaded);
  }

  isEmpty(vertex: number): boolean {
    const at = FIELDS * vertex;
    return this.#records[at + BEGINNING] === EMPTY && this.#records[at + COUNT] === 0;
  }

  /** A vertex's list, as a node of the tree. */
  get(vertex: number): number {
    const records = this.#records;
    const at = FIELDS * vertex;
    let list = records[at + BEGINNING];
    for (let i = 0; i < records[at + COUNT]; i++) {
      list = this.lists.append(list, records[at + TAIL + i]);
    }
    return list;
  }

  set(vertex: number, list: number): void {
    this.#records[FIELDS * vertex + BEGINNING] = list;
    this.#records[FIELDS * vertex + COUNT] = 0;
  }

  /** Gives a vertex the holder's list, and then the sender. */
  follow(vertex: number, holder: number, sender: number): void {
    const records = this.#records;
    const at = FIELDS * vertex;
    const theirs = FIELDS * holder;
    if (records[theirs + COUNT] === FIELDS - TAIL) this.set(holder, this.get(holder));
    const count = records[theirs + COUNT];
    records[at + BEGINNING] = records[theirs + BEGINNING];
    records[at + COUNT] = count + 1;
    for (let i = 0; i < count; i++) records[at + TAIL + i] = records[theirs + TAIL + i];
    records[at + TAIL + count] = sender;
  }

  /** Leaves in a vertex's list only the sender, and those in the holder's list. */
  shrink(vertex: number, holder: number, sender: number): void {
    const { lists } = this;
    const records = this.#records;
    const at = FIELDS * vertex;
    if (records[at + BEGINNING] !== records[FIELDS * holder + BEGINNING]) {
      const carried = lists.append(this.get(holder), sender);
      return this.set(vertex, lists.intersect(this.get(vertex), carried));
    }
    let kept = 0;
    for (let i = 0; i < records[at + COUNT]; i++) {
      const member = records[at + TAIL + i];
      if (member === sender || this.#tailHolds(holder, member)) {
        records[at + TAIL + kept++] = member;
      }
    }
    records[at + COUNT] = kept;
  }

  /** The vertices of a vertex's list, first to last. */
  verticesOf(vertex: number): number[] {
    const at = FIELDS * vertex;
    const tail = this.#records.subarray(at + TAIL, at + TAIL + this.#records[at + COUNT]);
    return [...this.lists.verticesOf(this.#records[at + BEGINNING]), ...tail];
  }

  /** Per vertex, how many of these vertices' lists hold it. */
  countHolders(owners: Int32Array): Int32Array {
    const records = this.#records;
    const holders = new Int32Array(this.spare);
    const beginnings = new IntList();
    for (let n = 0; n < owners.length; n++) {
      const at = FIELDS * owners[n];
      if (records[at + BEGINNING] !== EMPTY) beginnings.push(records[at + BEGINNING]);
      for (let i = 0; i < records[at + COUNT]; i++) holders[records[at + TAIL + i]]++;
    }
    this.lists.countHolders(beginnings.view(), holders);
    return holders;
  }

  #tailHolds(vertex: number, member: number): boolean {
    const records = this.#records;
    const at = FIELDS * vertex;
    for (let i = 0; i < records[at + COUNT]; i++) {
      if (records[at + TAIL + i] === member) return true;
    }
    return false;
  }
}
