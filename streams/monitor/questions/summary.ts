import {
  type GatekeeperSummary,
  type SpreadSummary,
  summariseGatekeepers,
  summariseSpread,
} from "../../../lib/batch/spread_summary.ts";
import type { CascadeSummary } from "../../../lib/cascades/summary.ts";
import { NONE } from "../../../lib/collections/arrays.ts";
import type { WatchAnswer } from "../contract/answers.ts";
import type { EventLog } from "../log/event_log.ts";
import { readInSlices } from "../resources/reading.ts";
import type { StoredWatch } from "../contract/store.ts";
import type { ArrivalTable } from "../watches/arrival_table.ts";
import { seeksOnlyOutbreaks } from "../watches/definitions.ts";
import { UnknownNames } from "../watches/unknown_names.ts";
import type { Watch } from "../watches/watch.ts";
import { findGatekeepers } from "./gatekeepers.ts";
import { followsNoNews } from "./sourceless.ts";
import { findUnexplained } from "./unexplained.ts";

/** How often a watch is read in the hope that no event comes in during its repair. */
const ATTEMPTS = 3;

export const MOST_TARGETS = 100;

/** What a summary is asked for, with normal names and a time in seconds. */
export interface SummaryQuery {
  readonly targets: readonly string[];
  readonly asOf?: number;
  readonly maxHops?: number;
}

/** How many events there are, among how many vertices, and when they arrive. */
export interface Extent {
  readonly events: number;
  readonly vertices: number;
  /** Absent without events. */
  readonly times?: { readonly first: number; readonly median: number; readonly last: number };
}

/** All that a report says of a watch. */
export interface WatchSummary extends WatchAnswer, Omit<SummaryQuery, "targets"> {
  readonly watch: StoredWatch;
  readonly extent: Extent;
  readonly spread: SpreadSummary;
  /** Present if the watch has a topic. */
  readonly cascade?: CascadeSummary;
  /** Absent under `maxHops` or with no source. Its revision is later than the spread's if events kept coming. */
  readonly gatekeepers?: GatekeeperSummary & Pick<WatchAnswer, "revision" | "heldOnlyBefore">;
}

/** One question, so that its parts fit together and it travels to the watch's owner once. */
export async function askSummary(
  watch: Watch,
  query: SummaryQuery,
): Promise<WatchSummary | undefined> {
  if (seeksOnlyOutbreaks(watch.stored)) throw followsNoNews(watch.id, "invalid");
  const targets = new UnknownNames({ target: query.targets });
  await readInSlices(targets.compare(watch.trees.log));
  for (let attempt = 1;; attempt++) {
    const summary = await watch.readArrivals<WatchSummary | "behind">(
      query.maxHops,
      (arrivals, revision) => {
        // Gatekeepers are found in the log as it is, which is ahead of a repair that took a while.
        const isBehind = query.maxHops === undefined && revision !== watch.trees.log.revision;
        if (isBehind && attempt < ATTEMPTS) return "behind";
        return readSummary(watch, { arrivals, revision, targets }, query);
      },
    );
    if (summary !== "behind") return watch.hasEnded ? undefined : summary;
  }
}

async function readSummary(
  watch: Watch,
  current: { arrivals: ArrivalTable; revision: number; targets: UnknownNames },
  { targets, asOf, maxHops }: SummaryQuery,
): Promise<WatchSummary> {
  const { arrivals, revision } = current;
  const { log, bfs, naming } = watch.trees;
  const reached = arrivals.countBy(asOf ?? Infinity);
  const spread = summariseSpread({
    reached,
    arrivalAt: (rank) => arrivals.describe(rank, naming),
    pathTo(vertex) {
      const rank = arrivals.rankOf(naming.indexOf(vertex));
      return rank === NONE || rank >= reached ? undefined : bfs.path(arrivals.rowAt(rank));
    },
  }, targets);
  const heading = watch.answerHeading(revision);
  const unknown = [...heading.unknown ?? [], ...current.targets.field(log).unknown ?? []];
  const basis = { asOf, maxHops, watch: watch.stored, extent: extentOf(log), spread };
  arrivals.readers++;
  const [cascade, gatekeepers] = await Promise.all([
    watch.stored.about && readInSlices(findUnexplained(watch, arrivals, asOf)),
    maxHops === undefined && watch.stored.sources.length > 0
      ? gatekeepersOf(watch, targets, asOf)
      : undefined,
  ]).finally(() => arrivals.readers--);
  return { ...heading, unknown, ...basis, gatekeepers, ...cascade && { cascade } };
}

async function gatekeepersOf(
  watch: Watch,
  targets: readonly string[],
  asOf: number | undefined,
): Promise<WatchSummary["gatekeepers"]> {
  const { revision } = watch.trees.log;
  const caveat = watch.heldOnly;
  const summary = summariseGatekeepers(await findGatekeepers(watch, asOf), targets);
  return { ...summary, revision, ...caveat };
}

function extentOf(log: EventLog): Extent {
  let vertices = 0;
  for (let v = 0; v < log.vertices.size; v++) vertices += Number(log.eventsOf(v) > 0);
  if (log.size === 0) return { events: 0, vertices };
  const times = { first: log.arrivalAt(0), median: log.arrivalAt(log.size >> 1), last: log.newest };
  return { events: log.size, vertices, times };
}
