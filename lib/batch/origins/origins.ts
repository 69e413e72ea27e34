import { IntList, NONE } from "../../collections/arrays.ts";
import type { NamedEdge, Vertex } from "../../edge.ts";
import type { Naming } from "../../graph/vertex_ids.ts";
import type { Paths } from "../../tree/paths.ts";
import { ranked } from "../ranked.ts";
import type { OriginSearch } from "./origin_search.ts";

/** Someone who could have reached the target. */
export interface Departure {
  /** Who. */
  readonly vertex: string;
  /** The latest time to leave. */
  readonly departure: number;
}

/** A search that has read its log, in the user's terms. The latest departure comes first. */
export class Origins implements Paths<Departure> {
  readonly #search: OriginSearch;
  readonly #naming: Naming;
  readonly #edgeAt: (edge: number) => NamedEdge;
  readonly #origins = new IntList();

  /** `edgeAt` describes an edge by its number. */
  constructor(search: OriginSearch, naming: Naming, edgeAt: (edge: number) => NamedEdge) {
    search.finish();
    this.#search = search;
    this.#naming = naming;
    this.#edgeAt = edgeAt;
    for (let v = 0; v < search.departure.length; v++) if (this.#isOrigin(v)) this.#origins.push(v);
  }

  /** Each vertex's latest departure, by its index. */
  get departures(): Float64Array {
    return this.#search.departure;
  }

  get size(): number {
    return this.#origins.length;
  }

  has(vertex: Vertex): boolean {
    return this.#isOrigin(this.#naming.indexOf(vertex));
  }

  get(vertex: Vertex): Departure | undefined {
    return this.has(vertex) ? this.#describe(this.#naming.indexOf(vertex)) : undefined;
  }

  /** A chain from the vertex to the target that leaves then. */
  path(vertex: Vertex): NamedEdge[] | undefined {
    if (!this.has(vertex)) return undefined;
    const naming = this.#naming;
    return Array.from(this.#search.steps(naming.indexOf(vertex)), ({ edge, from, to }) => ({
      ...this.#edgeAt(edge),
      from: naming.nameOf(from),
      to: naming.nameOf(to),
    }));
  }

  [Symbol.iterator](): IterableIterator<Departure> {
    return this.from(0);
  }

  /** The origins from a rank on. */
  from(rank: number): IterableIterator<Departure> {
    const describe = (index: number) => this.#describe(index);
    return ranked(this.#origins.view(), { keys: [this.departures], rank, describe });
  }

  #isOrigin(index: number): boolean {
    return index !== NONE && Number.isFinite(this.#search.departure[index]);
  }

  #describe(index: number): Departure {
    return { vertex: this.#naming.nameOf(index), departure: this.#search.departure[index] };
  }
}
