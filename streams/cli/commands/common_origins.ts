import { commonOrigins } from "../../../lib/batch/origins/common_origins.ts";
import type { CommonOrigin } from "../../../lib/batch/origins/origin_tally.ts";
import { notifyNoChain, printChains } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import { warnOfUnit } from "../bound_units.ts";
import { type LoadedQuery, typicalTime } from "../loaded_query.ts";
import { printRows } from "../output/print.ts";

const columns = { vertex: "text", reaches: "number", departure: "time" } as const;

export const addCommonOrigins = batchCommand({
  name: "common-origins",
  description: "who could have told all of these people, each by their own time",
  examples: [
    "mail.mbox --seen bo@example.com=2024-03-05T12:00 --target cy@example.com",
    "mail.mbox --target bo@example.com --target cy@example.com --source ann@example.com",
  ],
  requires: "target",
  source: "only this origin, with its chain to each target; repeatable",
  target: "someone who heard it; repeatable",
  takesSightings: true,
  targetMayBeSource: true,
  answer: printCommonOrigins,
});

async function printCommonOrigins(query: LoadedQuery): Promise<void> {
  const { graph, sources, targets, sightings, rules, output } = query;
  for (const { by } of sightings) warnOfUnit("seen", by, typicalTime(graph));
  const found = commonOrigins(graph, sightings, rules);
  if (sources.length === 0) return await printRows(bounded(found), { ...output, columns });

  for (const source of sources.filter((vertex) => !found.has(vertex))) {
    notifyNoChain({ sources: [source], targets });
  }
  const picked = sources.flatMap((vertex) => found.get(vertex) ?? []);
  const rows = Array.from(bounded(picked), (row) => ({ ...row, paths: found.paths(row.vertex)! }));
  if (output.format !== "csv") await printRows(rows, { ...output, columns });
  await printChains(rows.flatMap(({ paths }) => paths), output);
}

// An unbounded departure is null in JSON, and an empty cell elsewhere.
function* bounded(rows: Iterable<CommonOrigin>) {
  for (const row of rows) {
    yield { ...row, departure: row.departure < Infinity ? row.departure : null };
  }
}
