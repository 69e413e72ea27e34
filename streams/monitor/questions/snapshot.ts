import type { SomeHolders } from "../../../lib/cascades/summary.ts";
import { bisect, NONE } from "../../../lib/collections/arrays.ts";
import type { Snapshot } from "../contract/answers.ts";
import { CHUNK } from "../resources/pacing.ts";
import { readInSlices } from "../resources/reading.ts";
import { cursorAt, limitOf, type Page, readCursor } from "../contract/paging.ts";
import type { ArrivalTable } from "../watches/arrival_table.ts";
import { followsCascade } from "../watches/definitions.ts";
import type { Watch } from "../watches/watch.ts";
import { findUnexplained } from "./unexplained.ts";

const MOST_HOLDERS = 100;

/** What a snapshot is asked for, with its time in seconds. */
export interface SnapshotQuery extends Page {
  /** Count only what has arrived by this time. */
  readonly asOf?: number;
  readonly maxHops?: number;
  /** List only the vertices whose names contain this, in any case. */
  readonly search?: string;
  /** If false, a repair is not waited for. */
  readonly wait?: boolean;
}

/** A page of a watch's arrivals. Without `search` or a topic, it costs in step with the page. */
export function askSnapshot(watch: Watch, query: SnapshotQuery): Promise<Snapshot | undefined> {
  const last = query.wait === false ? watch.lastFinished(query.maxHops) : undefined;
  const explains = watch.rules.about.length > 0 && last === undefined && query.cursor === undefined;
  function* answer(arrivals: ArrivalTable, revision: number): Generator<void, Snapshot> {
    const found = explains ? yield* findUnexplained(watch, arrivals, query.asOf) : undefined;
    const page = yield* listArrivals(watch, { arrivals, revision }, query);
    if (found && followsCascade(watch.stored)) return { ...page, origins: firstOf(found.origins) };
    return found?.unexplained.count ? { ...page, unexplained: firstOf(found.unexplained) } : page;
  }
  const read = async (arrivals: ArrivalTable, revision: number) => {
    arrivals.readers++;
    const snapshot = await readInSlices(answer(arrivals, revision)).finally(() =>
      arrivals.readers--
    );
    return watch.hasEnded ? undefined : snapshot;
  };
  if (last === undefined) return watch.readArrivals(query.maxHops, read);
  return read(last.arrivals, last.revision).then((page) => page && { ...page, repairing: true });
}

function firstOf({ count, rows }: SomeHolders): Snapshot["origins"] {
  return { count, holders: rows.slice(0, MOST_HOLDERS) };
}

/** The first page of a current watch's arrivals, at once. */
export function firstPage(watch: Watch, revision: number, limit: number): Snapshot {
  const arrivals = watch.trees.arrivals.finished;
  for (const listing = listArrivals(watch, { arrivals, revision }, { limit });;) {
    const step = listing.next();
    if (step.done) return step.value;
  }
}

function* listArrivals(
  watch: Watch,
  { arrivals: table, revision }: { arrivals: ArrivalTable; revision: number },
  query: SnapshotQuery,
): Generator<void, Snapshot> {
  const limit = limitOf(query);
  const heading = watch.answerHeading(revision);
  const reached = table.countBy(query.asOf ?? Infinity);
  const search = query.search?.toLowerCase();
  const arrivals = [];
  let next = null;
  let { naming } = watch.trees;
  for (let rank = firstRank(watch, table, query); rank < reached && next === null; rank++) {
    if (search && rank % CHUNK === CHUNK - 1) {
      yield;
      // Retention may have renumbered the log meanwhile.
      naming = watch.trees.naming;
    }
    if (search && !naming.nameOf(table.vertexAt(rank)).toLowerCase().includes(search)) continue;
    if (arrivals.length < limit) arrivals.push(table.describe(rank, naming));
    else next = cursorAt(table.arrivalAt(rank), naming.nameOf(table.vertexAt(rank)));
  }
  return { ...heading, reached, arrivals, next };
}

// A cursor names a row and not a rank, so that late arrivals before it do not shift the page.
function firstRank({ trees }: Watch, table: ArrivalTable, page: Page): number {
  const cursor = readCursor(page);
  if (cursor === undefined) return 0;
  const rank = table.rankOf(trees.naming.indexOf(cursor.vertex));
  if (rank !== NONE && table.arrivalAt(rank) === cursor.position) return rank;
  return bisect(0, table.size, (other) => table.arrivalAt(other) >= cursor.position);
}
