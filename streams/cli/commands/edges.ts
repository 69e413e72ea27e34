import type { Edge, NamedEdge } from "../../../lib/edge.ts";
import { indexed } from "../../../lib/graph/temporal_graph.ts";
import { graphAbout } from "../../../lib/graph/topic_graph.ts";
import { tagCell } from "../../values/tags/tag_list.ts";
import { edgeColumns, withArrivals } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import type { InputFlags } from "../flags/input_flags.ts";
import { printRows } from "../output/print.ts";
import type { LoadedQuery } from "../loaded_query.ts";

export const addEdges = batchCommand({
  name: "edges",
  description: "the input as it was understood, in order of arrival",
  examples: ["export.csv | head", "Maildir --since 2024-03-05 --format csv > edges.csv"],
  windowOnly: true,
  answer(query, flags: InputFlags) {
    const { edges: { hasDurations }, ids } = indexed(query.graph);
    const edges = hasDurations ? withArrivals(inWindow(query)) : inWindow(query);
    const hasTags = Boolean(flags.tags || flags.phrase) || query.rules.about.length > 0;
    const isInCells = hasTags && ["table", "csv"].includes(query.output.format);
    return printRows<Edge>(isInCells ? withTagCells(edges) : edges, {
      ...query.output,
      columns: {
        ...edgeColumns(hasDurations),
        ...ids.length > 0 && { id: "text" },
        ...hasTags && { tags: "text" },
      },
    });
  },
});

function* withTagCells(edges: Iterable<NamedEdge>): IterableIterator<Edge> {
  for (const edge of edges) yield { ...edge, tags: tagCell(edge.tags ?? []) };
}

function* inWindow({ graph, rules }: LoadedQuery): IterableIterator<NamedEdge> {
  const inside = graphAbout(indexed(graph), rules.about);
  const [begin, end] = inside.span(rules);
  for (let e = begin; e < end; e++) {
    if (inside.edges.time[e] >= rules.since) yield inside.describe(2 * e);
  }
}
