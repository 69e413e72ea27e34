import { NONE } from "../collections/arrays.ts";
import { type NamedEdge, namedEdge, type Vertex } from "../edge.ts";
import type { Naming } from "../graph/vertex_ids.ts";
import type { OccurrenceTree } from "./occurrence_tree.ts";
import type { Occurrences } from "./occurrences.ts";

/** Reads a tree in the user's terms: names, edges and paths. */
export class NamedTree<Tree extends OccurrenceTree = OccurrenceTree> implements Occurrences {
  /** `idOf` and `tagsOf` tell of the message that made a row. */
  constructor(
    readonly tree: Tree,
    private readonly naming: Naming,
    private readonly idOf: (row: number) => string | undefined,
    private readonly tagsOf?: (row: number) => readonly string[] | undefined,
  ) {}

  get roots(): number {
    return this.tree.roots;
  }

  indexOf(vertex: Vertex): number {
    return this.naming.indexOf(vertex);
  }

  /** The index of a vertex that has been reached; `NONE` for a source or any other vertex. */
  find(vertex: Vertex): number {
    const index = this.naming.indexOf(vertex);
    return this.tree.headOf(index) < this.tree.roots ? NONE : index;
  }

  name(row: number): string {
    return this.naming.nameOf(this.tree.vertex[row]);
  }

  via(row: number): string {
    return this.name(this.tree.parent[row]);
  }

  source(row: number): string {
    return this.name(this.tree.rootOf(row));
  }

  start(row: number): number {
    return this.tree.startOf(row);
  }

  end(row: number): number {
    return this.tree.end[row];
  }

  hops(row: number): number {
    return this.tree.depth[row];
  }

  edge(row: number): number {
    return this.tree.edge[row];
  }

  /** The edges from the source, or from `ancestor`, down to a row, each as it was travelled. */
  path(row: number, ancestor = NONE): NamedEdge[] {
    const { parent, departure, end, roots } = this.tree;
    const edges = [];
    for (; row >= roots && row !== ancestor; row = parent[row]) {
      const id = this.idOf(row);
      const tags = this.tagsOf?.(row);
      edges.push(namedEdge(this.via(row), this.name(row), departure[row], end[row], id, tags));
    }
    return edges.reverse();
  }
}
