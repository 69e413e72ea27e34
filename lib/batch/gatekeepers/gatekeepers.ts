import { IntList, NONE } from "../../collections/arrays.ts";
import type { Vertex } from "../../edge.ts";
import type { TemporalGraph } from "../../graph/temporal_graph.ts";
import type { Naming } from "../../graph/vertex_ids.ts";
import { type PathOptions, refuseLimits, type Source } from "../../rules.ts";
import { type Query, queryOf } from "../query.ts";
import { ranked } from "../ranked.ts";
import { sweepGraph } from "../replay.ts";
import { GatekeeperScan } from "./gatekeeper_scan.ts";
import { StampScan } from "./stamp_scan.ts";

/** Someone whom every chain to some others goes through. */
export interface Gatekeeper {
  /** Who. */
  readonly vertex: string;
  /** How many would no longer be reached if this vertex alone were blocked. */
  readonly cutOff: number;
}

/** A source's gatekeepers. It lists the largest `cutOff` first, and equal ones by name. */
export interface Gatekeepers extends Iterable<Gatekeeper> {
  /** How many gatekeepers there are. */
  readonly size: number;
  /** How many vertices are reached with none of them blocked. */
  readonly reached: number;
  /** Whether this vertex is a gatekeeper. */
  has(vertex: Vertex): boolean;
  /** A gatekeeper's row. */
  get(vertex: Vertex): Gatekeeper | undefined;
  /** A vertex's own gatekeepers, as a chain meets them. Nothing if the vertex is not reached. */
  of(vertex: Vertex): string[] | undefined;
}

/**
 * Whom did it have to go through? A gatekeeper of a vertex lies on every chain to it, so blocking
 * the gatekeeper would cut it off. One pass finds them for all vertices.
 *
 * @example
 * ```ts
 * import { gatekeepers, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: ["cat", "dan"], time: 2 },
 * ]);
 * console.log([...gatekeepers(graph, "ann")]); // [ { vertex: "bob", cutOff: 2 } ]
 * ```
 */
export function gatekeepers(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
): Gatekeepers {
  refuseLimits(options, { query: "gatekeepers", limits: ["maxHops"] });
  const query = queryOf(graph, source, options);
  const scan = query.maxWait === Infinity ? scanWithTree(query) : scanWithStamps(query);
  return new FoundGatekeepers(scan, query.graph.vertices);
}

/** A scan that has taken in all edges. */
type FinishedScan = Pick<GatekeeperScan, "finish" | "gatekeepersOf">;

function scanWithTree(query: Query): FinishedScan {
  const vertexCount = query.graph.vertices.size;
  // The graph knows its overtaken edges, so no edge asks for an older list.
  return sweepGraph(query, new GatekeeperScan(query, { vertexCount, hasDurations: false }));
}

// Where chains meet a vertex's gatekeepers in different orders, only the tree knows the first's.
function scanWithStamps(query: Query): FinishedScan {
  const stamps = sweepGraph(query, new StampScan(query));
  if (stamps.gaveUp) return scanWithTree(query);
  let tree: FinishedScan | undefined;
  return {
    finish: () => stamps.finish(),
    gatekeepersOf(vertex) {
      if (!stamps.isInDoubt(vertex)) return stamps.gatekeepersOf(vertex);
      if (tree === undefined) (tree = scanWithTree(query)).finish();
      return tree.gatekeepersOf(vertex);
    },
  };
}

/** A finished scan in the user's terms. */
export class FoundGatekeepers implements Gatekeepers {
  readonly size: number;
  readonly reached: number;
  readonly #naming: Naming;
  readonly #scan: FinishedScan;
  readonly #cutOff: Int32Array;
  readonly #keepers = new IntList();

  constructor(scan: FinishedScan, naming: Naming) {
    this.#naming = naming;
    this.#scan = scan;
    const { cutOff, reached } = scan.finish();
    this.#cutOff = cutOff;
    this.reached = reached;
    for (let v = 0; v < cutOff.length; v++) if (cutOff[v] > 0) this.#keepers.push(v);
    this.size = this.#keepers.length;
  }

  has(vertex: Vertex): boolean {
    return this.#cutOff[this.#naming.indexOf(vertex)] > 0;
  }

  get(vertex: Vertex): Gatekeeper | undefined {
    return this.has(vertex) ? this.#describe(this.#naming.indexOf(vertex)) : undefined;
  }

  of(vertex: Vertex): string[] | undefined {
    const own = this.#naming.indexOf(vertex);
    if (own === NONE || own >= this.#cutOff.length) return undefined;
    return this.#scan.gatekeepersOf(own)?.map((index) => this.#naming.nameOf(index));
  }

  [Symbol.iterator](): IterableIterator<Gatekeeper> {
    return this.from(0);
  }

  /** The rows from a rank on. */
  from(rank: number): IterableIterator<Gatekeeper> {
    const describe = (index: number) => this.#describe(index);
    return ranked(this.#keepers.view(), { keys: [this.#cutOff], rank, describe });
  }

  #describe(index: number): Gatekeeper {
    return { vertex: this.#naming.nameOf(index), cutOff: this.#cutOff[index] };
  }
}
