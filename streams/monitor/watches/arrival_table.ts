import { atLeast, bisect, NONE } from "../../../lib/collections/arrays.ts";
import type { Naming } from "../../../lib/graph/vertex_ids.ts";
import type { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";

const [ROW, VERTEX, VIA, SOURCE, HOPS, FIELDS] = [0, 1, 2, 3, 4, 5];
const LARGE = 1024;

/**
 * Foremost arrivals, earliest first; a place in that order is a rank. They are copied out of the
 * tree, so they can be read while it is being repaired.
 */
export class ArrivalTable {
  size = 0;
  /** How many readers need it to stay as it is. */
  readers = 0;
  #fields: Int32Array = new Int32Array(0);
  #arrival: Float64Array = new Float64Array(0);
  // Per vertex, the rank that it last had. It holds only if that rank still has the vertex.
  #rank: Int32Array = new Int32Array(0);

  arrivalAt(rank: number): number {
    return this.#arrival[rank];
  }

  vertexAt(rank: number): number {
    return this.#fields[FIELDS * rank + VERTEX];
  }

  /** The tree's row. It holds only while the tree is current. */
  rowAt(rank: number): number {
    return this.#fields[FIELDS * rank + ROW];
  }

  /** A vertex's rank, or `NONE`. */
  rankOf(vertex: number): number {
    if (vertex === NONE || vertex >= this.#rank.length) return NONE;
    const rank = this.#rank[vertex];
    return rank < this.size && this.vertexAt(rank) === vertex ? rank : NONE;
  }

  /** How many vertices were reached by a time. */
  countBy(time: number): number {
    return bisect(0, this.size, (rank) => this.#arrival[rank] > time);
  }

  describe(rank: number, naming: Naming): Arrival {
    const field = (offset: number) => this.#fields[FIELDS * rank + offset];
    const [vertex, via] = [naming.nameOf(field(VERTEX)), naming.nameOf(field(VIA))];
    const arrival = { vertex, arrival: this.#arrival[rank], hops: field(HOPS), via };
    return field(SOURCE) === NONE ? arrival : { ...arrival, source: naming.nameOf(field(SOURCE)) };
  }

  /** Adds an occurrence, and gives its rank. */
  push(tree: OccurrenceTree, row: number): number {
    const rank = this.size;
    this.#resize(rank + 1, tree.vertex[row] + 1);
    const [fields, at] = [this.#fields, FIELDS * rank];
    fields[at + ROW] = row;
    fields[at + VERTEX] = tree.vertex[row];
    fields[at + VIA] = tree.vertex[tree.parent[row]];
    fields[at + SOURCE] = tree.roots > 1 ? tree.vertex[tree.rootOf(row)] : NONE;
    fields[at + HOPS] = tree.depth[row];
    this.#arrival[rank] = tree.end[row];
    return this.#rank[tree.vertex[row]] = rank;
  }

  /** Whether one of its arrivals says the same as one of another table's. */
  agrees(rank: number, other: ArrivalTable, otherRank: number): boolean {
    for (let field = VERTEX; field < FIELDS; field++) {
      const own = this.#fields[FIELDS * rank + field];
      if (own !== other.#fields[FIELDS * otherRank + field]) return false;
    }
    return this.#arrival[rank] === other.#arrival[otherRank];
  }

  /** Replaces all but the first `kept` arrivals by `tail`, in a copy if the table has readers. */
  spliced(kept: number, tail: ArrivalTable): ArrivalTable {
    if (kept === this.size && tail.size === 0) return this;
    const table = this.readers > 0 ? this.#copy() : this;
    table.#resize(kept + tail.size, tail.#rank.length);
    table.#fields.set(tail.#fields.subarray(0, FIELDS * tail.size), FIELDS * kept);
    table.#arrival.set(tail.#arrival.subarray(0, tail.size), kept);
    for (let rank = kept; rank < table.size; rank++) table.#rank[table.vertexAt(rank)] = rank;
    return table;
  }

  /** Empties it, and gives large columns back. */
  clear(): void {
    if (this.size > LARGE) [this.#fields, this.#arrival] = [new Int32Array(0), new Float64Array(0)];
    this.size = 0;
  }

  #resize(size: number, vertexCount: number): void {
    this.size = size;
    if (vertexCount > this.#rank.length) this.#rank = atLeast(this.#rank, vertexCount);
    if (size <= this.#arrival.length) return;
    this.#arrival = atLeast(this.#arrival, size);
    this.#fields = atLeast(this.#fields, FIELDS * this.#arrival.length);
  }

  #copy(): ArrivalTable {
    const copy = new ArrivalTable();
    copy.#fields = this.#fields.slice();
    copy.#arrival = this.#arrival.slice();
    copy.#rank = this.#rank.slice();
    return copy;
  }
}
