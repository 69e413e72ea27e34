import { indexed, type TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import type { ReadSettings } from "../readers/parsing/settings.ts";
import { type InputFlags, inputsFrom, readOptionsFrom } from "./flags/input_flags.ts";
import type { QueryArguments, QueryFlags, QueryShape } from "./flags/query_flags.ts";
import { withTopicTags } from "./flags/topic_flags.ts";
import { clockFor } from "../values/clock.ts";
import type { Output } from "./output/print.ts";
import { notify } from "./output/terminal.ts";
import { withProgress } from "./progress.ts";

export type QueryCommandFlags = InputFlags & QueryFlags & Pick<Output, "format">;

/** A query, the graph that it is about, and how to print the answer. */
export interface LoadedQuery extends QueryArguments {
  readonly graph: TemporalGraph;
  /** The format, and a clock that suits the graph's times. */
  readonly output: Output;
}

/** Reads the files into one graph, with the tags that the topic needs. */
export async function loadGraph(
  files: string[],
  flags: InputFlags & QueryFlags,
  settings: Pick<ReadSettings, "tapBytes" | "tellsOfZone" | "onNotice"> = {},
): Promise<TemporalGraph> {
  const [inputs, options] = [inputsFrom(files), readOptionsFrom(withTopicTags(flags))];
  const { graphOf } = await import("./database_input.ts");
  return await withProgress((onProgress) =>
    graphOf(inputs, { ...options, ...settings, onProgress })
  );
}

/** Checks a query's topic against the graph, and puts what `--message` means in its place. */
export async function withTopic(
  graph: TemporalGraph,
  query: QueryArguments,
  shape: QueryShape,
): Promise<QueryArguments> {
  if (query.rules.about.length === 0 && query.message === undefined) return query;
  const { settleTopic } = await import("./graph_topic.ts");
  return settleTopic(graph, query, shape);
}

/** Checks that the graph has the vertices that a query names. */
export async function checkNames(graph: TemporalGraph, query: QueryArguments): Promise<void> {
  const seen = query.sightings.filter(({ by }) => by !== undefined).map(({ vertex }) => vertex);
  const named = { source: query.sources, seen, target: query.targets, block: query.rules.blocked };
  for (const [flag, names] of Object.entries(named)) {
    const missing = names.find((name) => !graph.has(name));
    if (missing === undefined) continue;
    const { absence } = await import("./absence.ts");
    const problem = `--${flag} ${absence(missing, graph.vertices())}`;
    if (flag !== "block") throw new RangeError(problem);
    // One list of blocked vertices may serve many files.
    notify(`warning: ${problem}`);
  }
}

/** A graph's median time, which tells dates from plain numbers. */
export function typicalTime(graph: TemporalGraph): number {
  const { arrival, length } = indexed(graph).edges;
  return arrival[length >> 1];
}

export function outputFor(graph: TemporalGraph, { format, timezone }: QueryCommandFlags): Output {
  return { format, clock: clockFor(typicalTime(graph), timezone) };
}
