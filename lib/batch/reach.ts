import { IntList, NONE } from "../collections/arrays.ts";
import { IntMap } from "../collections/int_map.ts";
import type { Vertex } from "../edge.ts";
import type { TemporalGraph } from "../graph/temporal_graph.ts";
import { type PathOptions, refuseLimits, type Source } from "../rules.ts";
import { fewUsableEdges, untraversedArcs } from "./arcs/usable_arcs.ts";
import { foremostPaths } from "./optimal_paths.ts";
import { type Query, queryOf } from "./query.ts";
import { sweepGraph } from "./replay.ts";
import { ReachScan } from "./scans/reach_scan.ts";

const SMALL_SHARE = 0.01;
// Building the adjacency costs about this many scans.
const SCANS_PER_ADJACENCY = 8;
const smallScans = new WeakMap<object, number>();

/** A set of vertices. Sources are left out. */
export interface Reach extends Iterable<string> {
  /** How many there are. */
  readonly size: number;
  /** Whether this is one of them. */
  has(vertex: Vertex): boolean;
}

/**
 * The vertices that some chain from the source reaches. Counting them is one scan of the window.
 * With the graph's adjacency, a small reach costs in step with the edges that it can use.
 *
 * @example
 * ```ts
 * import { TemporalGraph, temporalReach } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "bob", to: "cat", time: 1 },
 *   { from: "ann", to: "bob", time: 2 },
 * ]);
 * console.log([...temporalReach(graph, "ann")]); // [ "bob" ]
 * ```
 */
export function temporalReach(graph: TemporalGraph, source: Source, options?: PathOptions): Reach {
  const query = queryOf(graph, source, options);
  if (query.maxWait < Infinity || query.maxHops < Infinity) {
    const paths = foremostPaths(graph, source, options);
    return reachOf(paths, function* () {
      for (const { vertex } of paths) yield vertex;
    });
  }
  const { vertices } = query.graph;
  const searched = () => depthFirst(query, { inTime: true });
  if (fewUsableEdges(query) !== undefined) return searched();
  // The vertices are listed in the order of a depth-first search, which only listing them needs.
  let listed: Reach | undefined;
  const list = () => (listed ??= searched())[Symbol.iterator]();
  const scan = sweepGraph(query, new ReachScan(query));
  noteScan(query, scan.size);
  const sources = new Set(query.sources);
  const isReached = (index: number) => index !== NONE && scan.has(index) && !sources.has(index);
  return reachOf({ size: scan.size, has: (vertex) => isReached(vertices.indexOf(vertex)) }, list);
}

/**
 * The vertices that would be reached if the window's edges could be used in any order.
 *
 * @example
 * ```ts
 * import { staticReach, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "bob", to: "cat", time: 1 },
 *   { from: "ann", to: "bob", time: 2 },
 * ]);
 * console.log([...staticReach(graph, "ann")]); // [ "bob", "cat" ]
 * ```
 */
export function staticReach(graph: TemporalGraph, source: Source, options?: PathOptions): Reach {
  refuseLimits(options, { query: "staticReach", limits: ["maxWait"] });
  const query = queryOf(graph, source, options);
  return query.maxHops === Infinity ? depthFirst(query, { inTime: false }) : withinHops(query);
}

// Someone who keeps asking about sources that reach little is better served by the adjacency.
function noteScan({ graph, undirected }: Query, reached: number): void {
  if (reached > SMALL_SHARE * graph.vertices.size) return;
  const scans = (smallScans.get(graph) ?? 0) + 1;
  smallScans.set(graph, scans);
  if (scans >= SCANS_PER_ADJACENCY) graph.adjacency(undirected);
}

function reachOf(set: Pick<Reach, "size" | "has">, list: () => Iterator<string>): Reach {
  return { size: set.size, has: (vertex) => set.has(vertex), [Symbol.iterator]: list };
}

function depthFirst(query: Query, { inTime }: { inTime: boolean }): Reach {
  const untraversed = untraversedArcs(query, { inTime });
  const found = new FoundVertices(query);
  const pending = new IntList();
  untraversed.takeFromSources(pending);
  while (pending.length > 0) {
    const slot = pending.pop();
    const vertex = untraversed.recipientAt(slot);
    found.add(vertex);
    untraversed.take(vertex, inTime ? untraversed.arrivalAt(slot) : -Infinity, pending);
  }
  return found.asReach();
}

function withinHops(query: Query): Reach {
  const untraversed = untraversedArcs(query, { inTime: false });
  const found = new FoundVertices(query);
  const arcs = new IntList();
  untraversed.takeFromSources(arcs);
  for (let hops = 1, i = 0; hops <= query.maxHops && i < arcs.length; hops++) {
    for (const levelEnd = arcs.length; i < levelEnd; i++) {
      const vertex = untraversed.recipientAt(arcs.items[i]);
      found.add(vertex);
      untraversed.take(vertex, -Infinity, arcs);
    }
  }
  return found.asReach();
}

const [SOURCE, REACHED] = [0, 1];

class FoundVertices {
  readonly #seen = new IntMap();
  readonly #reached = new IntList();

  constructor(private readonly query: Query) {
    for (const source of query.sources) this.#seen.set(source, SOURCE);
  }

  add(vertex: number): void {
    if (this.#seen.get(vertex) !== NONE) return;
    this.#seen.set(vertex, REACHED);
    this.#reached.push(vertex);
  }

  asReach(): Reach {
    const { vertices } = this.query.graph;
    const reached = this.#reached.view();
    const has = (vertex: Vertex) => this.#seen.get(vertices.indexOf(vertex)) === REACHED;
    return reachOf({ size: reached.length, has }, function* () {
      for (const vertex of reached) yield vertices.nameOf(vertex);
    });
  }
}
