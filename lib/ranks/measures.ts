import { show } from "../edge.ts";
import { indexed, type TemporalGraph } from "../graph/temporal_graph.ts";
import { graphAbout } from "../graph/topic_graph.ts";
import { type PathOptions, resolveOptions } from "../rules.ts";
import { addTally, emptyTally, type Measure, passFor, planJob } from "./job.ts";
import { type ClosenessOptions, rankRules, type SampleOptions } from "./options.ts";
import { type Ranking, rankingOf } from "./ranking.ts";

/** How far a vertex's news could spread, and how exposed it is. */
export interface ReachSize {
  /** Who. */
  readonly vertex: string;
  /** How many others it reaches. */
  readonly reaches: number;
  /** How many others reach it. */
  readonly reachedBy: number;
}

/** How quickly a vertex's news could spread. */
export interface Closeness {
  /** Who. */
  readonly vertex: string;
  /** The sum over those it reaches of `1 / (fastest duration + 1)`, or of `1 / fewest hops`. */
  readonly closeness: number;
  /** Present if the figure is an estimate from a sample. */
  readonly estimated?: true;
}

/** How much a vertex carries between others. */
export interface Betweenness {
  /** Who. */
  readonly vertex: string;
  /** The sum over pairs of others of the share of their fewest-hop chains that pass it. */
  readonly betweenness: number;
  /** Present if the figure is an estimate from a sample. */
  readonly estimated?: true;
}

/**
 * Ranks every vertex by how many others it reaches.
 *
 * @example
 * ```ts
 * import { reachSizes, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: ["cat", "dan"], time: 2 },
 * ]);
 * const [first] = reachSizes(graph);
 * console.log(first); // { vertex: "ann", reaches: 3, reachedBy: 0 }
 * ```
 */
export function reachSizes(graph: TemporalGraph, options?: PathOptions): Ranking<ReachSize> {
  refuse(options, "sample", "closeness and betweenness");
  refuse(options, "by", "closeness");
  return rank(graph, "reach", options);
}

/**
 * Ranks every vertex by how soon, or in how few hops, it reaches others.
 *
 * @example
 * ```ts
 * import { closeness, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: ["cat", "dan"], time: 2 },
 * ]);
 * const ranking = closeness(graph, { by: "hops" });
 * console.log(ranking.get("ann")); // { vertex: "ann", closeness: 2 }
 * ```
 */
export function closeness(graph: TemporalGraph, options?: ClosenessOptions): Ranking<Closeness> {
  const by = options?.by ?? "duration";
  if (by !== "duration" && by !== "hops") {
    throw new RangeError(`Cannot rank: "by" must be "duration" or "hops", got ${show(by)}`);
  }
  return rank(graph, by === "hops" ? "hop-closeness" : "closeness", options);
}

/**
 * Ranks every vertex by its share of the fewest-hop chains between others, not normalised.
 * Self-loops and exact repeats of an edge are left out first.
 *
 * @example
 * ```ts
 * import { betweenness, TemporalGraph } from "./streams/core.ts";
 *
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1 },
 *   { from: "bob", to: ["cat", "dan"], time: 2 },
 * ]);
 * const [first] = betweenness(graph);
 * console.log(first); // { vertex: "bob", betweenness: 2 }
 * ```
 */
export function betweenness(graph: TemporalGraph, options?: SampleOptions): Ranking<Betweenness> {
  refuse(options, "by", "closeness");
  return rank(graph, "betweenness", options);
}

function rank<Row extends { readonly vertex: string }>(
  graph: TemporalGraph,
  measure: Measure,
  options?: SampleOptions,
): Ranking<Row> {
  const inside = graphAbout(indexed(graph), resolveOptions(options).about);
  const job = planJob(inside, measure, rankRules(inside, options));
  const [pass, total] = [passFor(job), emptyTally(job)];
  for (const sources of job.batches) addTally(total, pass.tally(sources));
  return rankingOf(job, total, inside.vertices);
}

function refuse(
  options: ClosenessOptions | undefined,
  name: "sample" | "by",
  takers: string,
): void {
  if (options?.[name] !== undefined) throw new TypeError(`Cannot rank: "${name}" is for ${takers}`);
}
