import type { Holding } from "../../../lib/cascades/holding.ts";
import { NONE } from "../../../lib/collections/arrays.ts";
import { VertexIds } from "../../../lib/graph/vertex_ids.ts";
import { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";

/** A holder, with a log's vertices and serials. */
export type Held = Readonly<Holding<number, number>>;

/**
 * A cascade as a tree whose roots are the origins, with one row for each holder. Roots must come
 * first though origins turn up at any time, so it keeps spare roots for them.
 */
export class CascadeTree extends OccurrenceTree {
  readonly vertices: VertexIds = new VertexIds();
  #origins = 0;

  get spareRoots(): number {
    return this.roots - this.#origins;
  }

  /** Drops all holders. */
  clear(): void {
    this.size = this.roots;
    this.#origins = 0;
    this.heads.fill(NONE);
    this.forgetFrom(0);
  }

  /** Has at least so many roots. Call it while it is clear. */
  reserveRoots(roots: number): void {
    for (; this.roots < roots; this.roots++) {
      this.appendUnlinked(NONE, NONE, NONE, -Infinity, -Infinity);
    }
  }

  /** Adds a holder, after the one from whom it heard. */
  add({ vertex, via, heard }: Held): void {
    const own = this.vertices.addNumber(vertex);
    this.reserveVertices(own + 1);
    if (via !== undefined) {
      this.append(own, this.#rowOf(via.sender.vertex), via.edge, via.time, heard);
      return;
    }
    const root = this.heads[own] = this.#origins++;
    this.vertex[root] = own;
    this.previous[root] = NONE;
  }

  /** Whether the row of a holder that was added still tells how it heard. */
  agreesWith({ vertex, via }: Held): boolean {
    return this.edge[this.#rowOf(vertex)] === (via?.edge ?? NONE);
  }

  #rowOf(vertex: number): number {
    return this.heads[this.vertices.indexOf(vertex)];
  }
}
