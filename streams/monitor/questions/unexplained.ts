import { type CascadeSummary, summariseCascade } from "../../../lib/cascades/summary.ts";
import { NONE } from "../../../lib/collections/arrays.ts";
import type { ArrivalTable } from "../watches/arrival_table.ts";
import type { Watch } from "../watches/watch.ts";
import { cascadeOf } from "./cascades.ts";

/**
 * The cascade of a watch's topic, beside its chains. Start it at the moment that the arrivals are
 * read, so that both rest on the same events.
 */
export function* findUnexplained(
  watch: Watch,
  arrivals: ArrivalTable,
  asOf = Infinity,
): Generator<void, CascadeSummary> {
  const { rules: { sources, since, until }, trees: { log, timeline }, coveredSerials } = watch;
  const haltedAt = watch.halt?.at ?? Infinity;
  const serials = timeline.serialsIn({ since, until: Math.min(until, asOf) })
    .filter((serial) => serial < coveredSerials && log.edges.arrival[serial] < haltedAt);
  const holders = yield* cascadeOf(log, serials);
  const [{ naming }, reached] = [watch.trees, arrivals.countBy(asOf)];
  const isSource = new Set(sources);
  return summariseCascade(holders, (vertex) => {
    // A watch with no source follows this very cascade.
    if (sources.length === 0) return true;
    const rank = arrivals.rankOf(naming.indexOf(vertex));
    return (rank !== NONE && rank < reached) || isSource.has(vertex);
  });
}
