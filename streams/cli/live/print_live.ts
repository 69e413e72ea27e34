import { lastValueFrom, tap, toArray } from "../../deps/rxjs.ts";
import { notifyNoChain, printPicked } from "../answers.ts";
import { arrivalColumns } from "../commands/foremost.ts";
import { type Conditions, hitsAmong } from "./conditions.ts";
import { type ArrivalsQuery, liveArrivals } from "./live_arrivals.ts";
import { clocksFor } from "./live_input.ts";
import { printEach, printHits } from "./live_printers.ts";

/**
 * Prints first arrivals as they happen, or only those that the targets and rules ask for, until the
 * inputs end or nothing is left to wait for. Says whether it printed any.
 */
export async function printLive(
  inputs: readonly string[],
  query: ArrivalsQuery & Conditions,
): Promise<boolean> {
  const { sources, targets, alerts, reading, format } = query;
  const { clock, clockOf } = clocksFor(reading);
  const columns = arrivalColumns(sources);
  const arrivals = liveArrivals(inputs, query);
  const hasRules = alerts !== undefined;
  let isReached = false;
  if (targets.length === 0 && !hasRules) {
    await printEach(arrivals.pipe(tap(() => isReached = true)), {
      columns,
      output: { format, clock },
    });
    return isReached;
  }

  const missed = new Set(targets);
  const hits = hitsAmong(arrivals, query).pipe(tap(({ vertex }) => {
    isReached = true;
    missed.delete(vertex);
  }));
  if (targets.length > 1 || hasRules) {
    await printHits(hits, {
      columns,
      hasRules,
      hasSubjects: Boolean(reading.tags),
      format,
      clockOf,
    });
  } else {
    const found = await lastValueFrom(hits.pipe(toArray()));
    await printPicked(found, { columns, output: { format, clock: clockOf(found[0]?.arrival) } });
  }
  for (const target of missed) notifyNoChain({ sources, targets: [target] });
  return isReached;
}
