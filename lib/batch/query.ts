import { NONE } from "../collections/arrays.ts";
import { show } from "../edge.ts";
import type { IndexedGraph } from "../graph/indexed_graph.ts";
import { indexed, type TemporalGraph } from "../graph/temporal_graph.ts";
import { graphAbout } from "../graph/topic_graph.ts";
import { numberRules, type PathOptions, resolveRules, type Rules, type Source } from "../rules.ts";

/** A batch query in the graph's own numbers. */
export interface Query extends Rules<number> {
  readonly graph: IndexedGraph;
}

/**
 * Checks a query against a graph, and narrows the graph to its topic. A source that the whole graph
 * lacks is most likely a typing error. Queries with the same `allSources` number vertices alike.
 */
export function queryOf(
  graph: TemporalGraph,
  source: Source,
  options?: PathOptions,
  allSources?: readonly string[],
): Query {
  const whole = indexed(graph);
  const rules = resolveRules(source, options);
  const missing = rules.sources.find((name) => whole.vertices.indexOf(name) === NONE);
  if (missing !== undefined) {
    throw new RangeError(`Cannot search from ${show(missing)}: the graph has no such vertex`);
  }
  const inside = graphAbout(whole, rules.about, allSources ?? rules.sources);
  return { ...numberRules(rules, (name) => inside.vertices.indexOf(name)), graph: inside };
}
