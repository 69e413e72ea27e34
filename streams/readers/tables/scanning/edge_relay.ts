import { type NamedEdge, namedEdge } from "../../../../lib/edge.ts";
import { GraphBuilder } from "../../../../lib/graph/graph_builder.ts";

/** Stands in for a graph, so that rows are scanned, and passes each edge on. It keeps the names. */
export class EdgeRelay extends GraphBuilder {
  /** Whether the ids of the table that is being scanned get `isPlainId`. */
  idsArePlain = false;
  #size = 0;
  #nextId: string | undefined;

  constructor(private readonly sink: (edge: NamedEdge) => void) {
    super();
  }

  override get size(): number {
    return this.#size;
  }

  override setNextId(text: string, start?: number, end?: number): void {
    this.#nextId = text.slice(start, end);
  }

  override addIndexed(from: number, to: number, time: number, arrival: number, id?: string): void {
    const { vertices } = this;
    const edge: NamedEdge & { isPlainId?: boolean } = namedEdge(
      vertices.nameOf(from),
      vertices.nameOf(to),
      time,
      arrival,
      id ?? this.#nextId,
    );
    if (this.idsArePlain && this.#nextId !== undefined) edge.isPlainId = true;
    this.#nextId = undefined;
    this.#size++;
    this.sink(edge);
  }
}
