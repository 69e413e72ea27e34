import { type NamedEdge, namedEdge } from "../../../../lib/edge.ts";
import { GraphBuilder } from "../../../../lib/graph/graph_builder.ts";

/** Stands in for a graph, so that rows are scanned, and passes each edge on. It keeps the names. */
export class EdgeRelay extends GraphBuilder {
  /** Whether the ids of the table that is being scanned get `isPlainId`. */
  idsArePlain = false;
  readonly #names: string[] = [];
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
    const edge: NamedEdge & { isPlainId?: boolean } = namedEdge(
      this.#nameOf(from),
      this.#nameOf(to),
      time,
      arrival,
      id ?? this.#nextId,
    );
    if (this.idsArePlain && this.#nextId !== undefined) edge.isPlainId = true;
    this.#nextId = undefined;
    this.#size++;
    this.sink(edge);
  }

  // A name that was cut from other text is a view of it, which costs each reader a cache miss more.
  #nameOf(vertex: number): string {
    const names = this.#names;
    while (names.length <= vertex) {
      names.push(JSON.parse(JSON.stringify(this.vertices.nameOf(names.length))));
    }
    return names[vertex];
  }
}
