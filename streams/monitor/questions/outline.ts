import { rulesInForce } from "../../../lib/rule_table.ts";
import type { NamedEdge } from "../../../lib/edge.ts";
import { bisect } from "../../../lib/collections/arrays.ts";
import type { TimeWindow } from "../../../lib/rules.ts";
import { type Arrival, arrivalAt } from "../../../lib/tree/rows.ts";
import type { UnknownName, VertexReport, WatchAnswer } from "../contract/answers.ts";
import { readInSlices } from "../resources/reading.ts";
import { limitOf, type Page } from "../contract/paging.ts";
import type { ArrivalTable } from "../watches/arrival_table.ts";
import { UnknownNames } from "../watches/unknown_names.ts";
import type { Watch } from "../watches/watch.ts";
import { type Span, spanOf } from "./overview.ts";
import { trialWithout } from "./trial.ts";
import { unlimitedReach } from "./unlimited_reach.ts";
import { readVertex } from "./vertex.ts";

// Hops and intervals are listed as text, so fewer of them fit than rows do.
const MOST_LISTED = 300;

/**
 * What an outline is asked for. `limit` bounds each list, and `cursor` pages the intervals. `since`
 * and `until` choose the arrivals to draw, and change no answer.
 */
export interface OutlineQuery extends Page, TimeWindow {
  /** Count only what has arrived by this time. */
  readonly asOf?: number;
  readonly maxHops?: number;
  /** A vertex whose chains and intervals to add. */
  readonly vertex?: string;
  /** Answer as if this vertex were blocked too. The watch stays as it is. */
  readonly without?: string;
}

/** A reached vertex's place in the picture. */
export interface OutlineRow extends Arrival {
  /** Its place in the order of arrival, from 1. So this many were reached with it. */
  readonly rank: number;
  /** When the message that reached it left. */
  readonly departure: number;
  /** The sender's rank; 0 for a source. */
  readonly viaRank: number;
}

/** A chain's edges, each with its number from 1. A long chain is thinned, but keeps both ends. */
export type Chain = readonly (NamedEdge & { readonly hop: number })[];

/** How a watch reaches the vertex that an outline was asked about. */
export interface Chosen extends Pick<VertexReport, "vertex" | "intervals" | "next"> {
  readonly chains: Readonly<Record<keyof VertexReport["paths"], Chain>>;
}

/** A watch's spread, thinned to a size that does not depend on how many it reached. */
export interface Outline extends WatchAnswer {
  /** How many vertices are reached. */
  readonly reached: number;
  /** Under `without`, how many the watch itself reaches. */
  readonly reachedWith?: number;
  /** How many would be reached with no window, limit or blocked vertex, if there is any. */
  readonly unlimited?: number;
  /** How many events the monitor holds. */
  readonly events: number;
  /** The last of their arrivals, or `null` without any. */
  readonly latest: number | null;
  /** The span of all events, whatever `asOf` says. */
  readonly span: Span;
  /** The ranks that arrive in the time to draw, which by default ends with the span. */
  readonly drawn: { readonly after: number; readonly count: number };
  /** One of those ranks in this many is among the rows. */
  readonly every: number;
  /** Those ranks, the last one, and those of the chains' vertices, ascending. */
  readonly rows: readonly OutlineRow[];
  /** The vertex asked about, or `null` if there is none or it is not reached. */
  readonly chosen: Chosen | null;
}

/** A watch's outline. Its rows cost in step with `limit` and the chains' lengths. */
export async function askOutline(watch: Watch, query: OutlineQuery): Promise<Outline | undefined> {
  const { without, asOf = Infinity, maxHops } = query;
  const read = (from: Watch) =>
    from.readArrivals(
      maxHops,
      (arrivals, revision) => readOutline(from, { arrivals, revision }, query),
    );
  const own = await read(watch);
  if (own === undefined) return undefined;
  const outline = without === undefined ? own : await read(await trialWithout(watch, without));
  const unlimited = hasLimits(watch, query) ? await unlimitedReach(watch, asOf) : undefined;
  const picked = own.chosen === null ? await unknownChoice(watch, query.vertex) : [];
  if (outline === undefined || watch.hasEnded) return undefined;

  const unknown = [...own.unknown ?? [], ...picked];
  return {
    ...outline,
    ...unknown.length > 0 && { unknown },
    ...unlimited !== undefined && { unlimited: Math.max(unlimited, own.reached) },
    ...without !== undefined && {
      reachedWith: own.reached,
      ...own.halted && { halted: own.halted },
      ...watch.heldOnly,
    },
  };
}

// The dashboard asks again and again, and a cached search compares only the names that are new.
const NAME_SEARCHES = { most: 4, bytesOf: (_: UnknownNames) => 1024 };

// Without this, a misspelt name would look like someone who is not reached.
async function unknownChoice(watch: Watch, vertex: string | undefined): Promise<UnknownName[]> {
  if (vertex === undefined) return [];
  const search = () => new UnknownNames({ target: [vertex] });
  const names = watch.cache.get(NAME_SEARCHES, vertex, search);
  await readInSlices(names.compare(watch.trees.log));
  return names.field(watch.trees.log).unknown ?? [];
}

function hasLimits({ stored }: Watch, { maxHops, without }: OutlineQuery): boolean {
  // A switch says how a chain is formed, and holds for the unlimited reach too.
  const limits = rulesInForce({ ...stored, maxHops }).filter(({ kind }) => kind !== "switch");
  return stored.sources.length > 0 && (limits.length > 0 || without !== undefined);
}

function readOutline(
  watch: Watch,
  { arrivals, revision }: { arrivals: ArrivalTable; revision: number },
  query: OutlineQuery,
): Outline {
  const { log, bfs } = watch.trees;
  const { asOf = Infinity, since = -Infinity, until = log.trafficEnd, maxHops, cursor } = query;
  const limit = Math.max(1, limitOf(query));
  const reached = arrivals.countBy(asOf);
  const events = log.countBy(asOf);
  const rankOf = (vertex: string) => arrivals.rankOf(bfs.indexOf(vertex)) + 1;

  const { vertex = "" } = query;
  const isReached = rankOf(vertex) > 0 && rankOf(vertex) <= reached;
  const listing = { vertex, asOf, maxHops, cursor, limit: Math.min(limit, MOST_LISTED) };
  const chosen = isReached ? thinReport(readVertex(watch, revision, listing), listing.limit) : null;
  const onChains = Object.values(chosen?.chains ?? {}).flat().flatMap(({ from, to }) => [from, to]);
  const after = bisect(0, reached, (rank) => arrivals.arrivalAt(rank) >= since);
  const count = Math.max(0, arrivals.countBy(Math.min(asOf, until)) - after);
  const ranks = new Set([...evenly(count, limit).map((n) => after + n), ...onChains.map(rankOf)]);
  ranks.delete(0);

  return {
    ...watch.answerHeading(revision),
    reached,
    events,
    latest: events === 0 ? null : Math.min(log.arrivalAt(events - 1), log.trafficEnd),
    span: spanOf(log),
    drawn: { after, count },
    every: strideOf(count, limit),
    rows: [...ranks].sort((a, b) => a - b).map((rank) => {
      const row = arrivals.rowAt(rank - 1);
      const arrival = arrivalAt(bfs, row);
      return { ...arrival, rank, departure: bfs.tree.departure[row], viaRank: rankOf(arrival.via) };
    }),
    chosen,
  };
}

function thinReport({ vertex, intervals, next, paths }: VertexReport, limit: number): Chosen {
  const thin = (path: readonly NamedEdge[]) =>
    evenly(path.length, limit).map((hop) => ({ ...path[hop - 1], hop }));
  const chains = {
    foremost: thin(paths.foremost),
    fastest: thin(paths.fastest ?? []),
    shortest: thin(paths.shortest),
  };
  return { vertex, chains, intervals, next };
}

// The stride is a whole number, so that the same rows stay in the picture while more arrive.
function strideOf(count: number, limit: number): number {
  return Math.max(1, Math.ceil(count / limit));
}

// Up to `limit` evenly spaced numbers from 1, and then `count` itself.
function evenly(count: number, limit: number): number[] {
  const numbers = [];
  for (let number = 1; number < count; number += strideOf(count, limit)) numbers.push(number);
  return count === 0 ? [] : [...numbers, count];
}
