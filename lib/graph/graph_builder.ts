import { stableOrder } from "../collections/stable_order.ts";
import { checkEdge, type Edge, type EdgeInput, edgesOf, hasOneRecipient } from "../edge.ts";
import { tagsOf } from "../tags/tag.ts";
import { EdgeColumns } from "./edge_columns.ts";
import { EdgeIds } from "./edge_ids.ts";
import { EdgeTags } from "./edge_tags.ts";
import { IndexedGraph } from "./indexed_graph.ts";
import { VertexIds } from "./vertex_ids.ts";

/** Collects edges in any order. `new TemporalGraph(builder.finish())` is their graph. */
export class GraphBuilder {
  readonly vertices: VertexIds = new VertexIds();
  readonly ids: EdgeIds = new EdgeIds();
  readonly tags: EdgeTags = new EdgeTags();
  readonly #edges = new EdgeColumns();
  #checked = 0;

  get size(): number {
    return this.#edges.length;
  }

  /** Makes room for this many edges in all. Room that is never filled costs no real memory. */
  reserve(edgeCount: number): void {
    this.#edges.reserve(edgeCount);
  }

  /** Checks an edge and adds it, once for each recipient. */
  add(edge: EdgeInput): void {
    checkEdge(edge, ++this.#checked);
    if (hasOneRecipient(edge)) this.#addChecked(edge);
    else for (const one of edgesOf(edge)) this.#addChecked(one);
  }

  #addChecked(edge: Edge): void {
    const { from, to, time, arrival = time, id } = edge;
    const name = id === undefined ? id : String(id);
    const { vertices } = this;
    this.addIndexed(vertices.add(from), vertices.add(to), time, arrival, name, tagsOf(edge));
  }

  /** Gives a part of a text to the next edge as its id. */
  setNextId(text: string, start?: number, end?: number): void {
    this.ids.set(this.size, text, start, end);
  }

  /** Adds an edge, known to be sound, between two indices of `vertices`. */
  addIndexed(
    from: number,
    to: number,
    time: number,
    arrival: number,
    id?: string,
    tags?: readonly string[],
  ): void {
    if (id !== undefined) this.ids.set(this.size, id);
    if (tags !== undefined && tags.length > 0) this.tags.set(this.size, tags);
    this.#edges.push(from, to, time, arrival);
  }

  /** Sorts the edges by arrival and hands them over. The builder is spent afterwards. */
  finish(): IndexedGraph {
    const edges = this.#edges;
    const arrivals = edges.arrival.subarray(0, edges.length);
    let { ids, tags } = this;
    if (!ascends(arrivals)) {
      const order = stableOrder(arrivals);
      edges.reorder(order);
      ids = ids.reordered(order);
      tags = tags.reordered(order);
    }
    return new IndexedGraph(edges, this.vertices, ids, tags.finish());
  }
}

function ascends(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (values[i] < values[i - 1]) return false;
  return true;
}
