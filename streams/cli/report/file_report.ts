import { gatekeepers } from "../../../lib/batch/gatekeepers/gatekeepers.ts";
import { foremostPaths } from "../../../lib/batch/optimal_paths.ts";
import { summariseGatekeepers, summariseSpread } from "../../../lib/batch/spread_summary.ts";
import { indexed, type TemporalGraph } from "../../../lib/graph/temporal_graph.ts";
import type { Extent } from "../../monitor/questions/summary.ts";
import type { Report } from "../../report/report.ts";
import { warnOfBoundUnits } from "../bound_units.ts";
import { isDatabase } from "../database_input.ts";
import { type InputFlags, inputsFrom } from "../flags/input_flags.ts";
import type { QueryArguments } from "../flags/query_flags.ts";
import { cascadeBeside } from "../holders.ts";
import { checkNames, loadGraph, typicalTime, withTopic } from "../loaded_query.ts";
import { formatNotices } from "../output/terminal.ts";
import { digestOf, InputDigests } from "./digests.ts";
import { repeatOf, type TypedFlag } from "./repeat.ts";

/** How the command was called. */
export interface Invocation {
  readonly files: string[];
  readonly flags: InputFlags;
  readonly typed: readonly TypedFlag[];
  readonly listFiles: Map<string, { readonly name: string; readonly bytes: Uint8Array }>;
}

const WARNING = /^warning: /;

/** Reads the inputs, and answers a query about them. */
export async function fileReport(asked: QueryArguments, call: Invocation): Promise<Report> {
  // All that is said on standard error goes into the page too.
  const said: string[] = [];
  formatNotices((notice) => {
    said.push(notice);
    return notice;
  });
  const inputs = inputsFrom(call.files);
  const digests = new InputDigests();
  for (const path of inputs.filter(isDatabase)) digests.expectDatabase(path);
  const graph = await loadGraph(call.files, call.flags, {
    tapBytes: digests.tap,
    tellsOfZone: true,
  });
  const notices = said.splice(0);
  const query = await withTopic(graph, asked, { requires: "source" });
  await checkNames(graph, query);
  warnOfBoundUnits(query.rules, typicalTime(graph));

  const { sources, targets, rules } = query;
  const paths = foremostPaths(graph, sources, rules);
  const arrivals = [...paths];
  return {
    rules: { ...rules, sources },
    spread: summariseSpread({
      reached: paths.size,
      arrivalAt: (rank) => arrivals[rank],
      pathTo: (vertex) => paths.path(vertex),
    }, targets),
    gatekeepers: rules.maxHops === Infinity
      ? summariseGatekeepers(gatekeepers(graph, sources, rules), targets)
      : undefined,
    cascade: rules.about.length > 0 ? cascadeBeside(graph, query) : undefined,
    extent: extentOf(graph),
    unknown: [],
    warnings: said.map((warning) => `${warning.replace(WARNING, "")}.`),
    basis: {
      inputs: [
        ...await digests.finish(),
        ...call.listFiles.values().map(({ name, bytes }) => digestOf(name, bytes)),
      ],
    },
    notices,
    repeat: repeatOf(inputs, call.typed),
  };
}

function extentOf(graph: TemporalGraph): Extent {
  const { arrival, length } = indexed(graph).edges;
  const times = { first: arrival[0], median: typicalTime(graph), last: arrival[length - 1] };
  return { events: length, vertices: graph.vertexCount, times };
}
