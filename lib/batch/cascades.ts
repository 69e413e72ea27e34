import { CascadeTracker } from "../cascades/cascade_tracker.ts";
import { type Holder, NamedCascade } from "../cascades/named_cascade.ts";
import {
  type CascadeOptions,
  type CascadeRules,
  cascadeRules,
  checkSpan,
  DEFAULT_WITHIN,
} from "../cascades/options.ts";
import { byBurst, type Topic, topicOf } from "../cascades/topic.ts";
import type { IndexedGraph } from "../graph/indexed_graph.ts";
import { indexed, type TemporalGraph } from "../graph/temporal_graph.ts";
import { graphAbout } from "../graph/topic_graph.ts";
import { refuseMisspelt } from "../option_names.ts";
import { type About, checkAbout, TagMatcher } from "../tags/about.ts";
import type { Paths } from "../tree/paths.ts";

/** What `topics` takes. */
export interface TopicsOptions extends CascadeOptions {
  /** The span in which a burst is counted. The default is 3600, an hour in seconds. */
  readonly within?: number;
  /** List only the tags that match, as for `about`. */
  readonly search?: About;
}

/**
 * Who had the news, from whom, and where did it begin? It needs no source. Rows come by arrival, and
 * a path leads from an origin to its vertex. O(E) over the topic's edges.
 *
 * @example
 * ```ts
 * import { cascade, TemporalGraph } from "./streams/core.ts";
 *
 * const tags = ["subject:memo"];
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1, tags },
 *   { from: "bob", to: ["cat", "dan"], time: 2, tags },
 * ]);
 * const holders = [...cascade(graph, { about: "memo" })];
 * console.log(holders.map(({ generation }) => generation)); // [ 0, 1, 2, 2 ]
 * ```
 */
export function cascade(graph: TemporalGraph, options?: CascadeOptions): Paths<Holder> {
  const rules = cascadeRules(options, "cascade");
  const inside = graphAbout(indexed(graph), rules.about);
  const tracker = new CascadeTracker();
  const [begin, end] = inside.span(rules);
  for (let e = begin; e < end; e++) feed(tracker, inside, rules, e);
  return new NamedCascade(tracker, {
    indexOf: (vertex) => inside.vertices.indexOf(vertex),
    nameOf: (vertex) => inside.vertices.nameOf(vertex),
    edgeAt: (e) => inside.describe(2 * e),
  });
}

/**
 * What is being passed on? A row for each tag, in lower case, the largest `burst` first.
 *
 * @example
 * ```ts
 * import { TemporalGraph, topics } from "./streams/core.ts";
 *
 * const tags = ["subject:memo"];
 * const graph = TemporalGraph.from([
 *   { from: "ann", to: "bob", time: 1, tags },
 *   { from: "bob", to: ["cat", "dan"], time: 2, tags },
 * ]);
 * const [{ tag, holders, forwarders }] = topics(graph);
 * console.log(tag, holders, forwarders); // subject:memo 4 1
 * ```
 */
export function topics(graph: TemporalGraph, options: TopicsOptions = {}): Topic[] {
  refuseMisspelt(options, ["within", "search"], "Cannot search");
  const rules = cascadeRules(options, "topics");
  const within = checkSpan(options.within ?? DEFAULT_WITHIN, "within");
  const inside = graphAbout(indexed(graph), rules.about);
  const { index } = inside.tags;
  const listed = options.search === undefined
    ? index.tags.keys()
    : index.matching(new TagMatcher(checkAbout(options.search, "search")));
  const rows = [];
  for (const tag of listed) {
    const tracker = new CascadeTracker();
    for (const e of index.edgesOf(tag)) feed(tracker, inside, rules, e);
    if (tracker.size > 0) rows.push(topicOf(index.tags[tag], tracker, within));
  }
  return rows.sort(byBurst);
}

function feed(tracker: CascadeTracker, graph: IndexedGraph, rules: CascadeRules, e: number): void {
  const { from, to, time, arrival } = graph.edges;
  if (time[e] < rules.since || arrival[e] > rules.until) return;
  tracker.push(from[e], to[e], time[e], arrival[e], e);
}
