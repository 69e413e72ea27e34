import type { Outbreak } from "../../../lib/cascades/outbreak_follower.ts";
import type { NamedEdge } from "../../../lib/edge.ts";
import { map, tap } from "../../deps/rxjs.ts";
import { outbreaks } from "../../operators/outbreaks.ts";
import { TOPIC_COLUMNS } from "../commands/topics.ts";
import type { OutbreakArguments } from "../flags/outbreak_flags.ts";
import { clocksFor, type LiveInput, orderedEdges } from "./live_input.ts";
import { printEach, printTables } from "./live_printers.ts";

const COLUMNS = { arrival: "time", ...TOPIC_COLUMNS } as const;

/** Prints each tag as it becomes an outbreak, with a chain. Says whether it printed any. */
export async function printOutbreaks(
  inputs: readonly string[],
  query: LiveInput,
  rule: OutbreakArguments,
): Promise<boolean> {
  const { format, rules, reading } = query;
  const { clock, clockOf } = clocksFor(reading);
  // The last instant before a pause must close too, which only a lateness brings about.
  const lateness = query.lateness ?? (reading.follow ? 0 : undefined);
  let isFound = false;
  const rows = orderedEdges(inputs, { ...query, lateness, needsTags: true }).pipe(
    outbreaks({ ...rules, ...rule }),
    map((outbreak) => ({ ...outbreak, path: longestChainOf(outbreak) })),
    tap(() => isFound = true),
  );
  if (format === "table") await printTables(rows, { columns: COLUMNS, clockOf });
  else await printEach(rows, { columns: COLUMNS, output: { format, clock } });
  return isFound;
}

function longestChainOf(outbreak: Outbreak): NamedEdge[] {
  const holders = outbreak.cascade();
  const farthest = [...holders].findLast(({ generation }) => generation === outbreak.generations)!;
  return holders.path(farthest.vertex)!;
}
