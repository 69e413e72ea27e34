import { GatekeeperScan } from "../../../lib/batch/gatekeepers/gatekeeper_scan.ts";
import { FoundGatekeepers } from "../../../lib/batch/gatekeepers/gatekeepers.ts";
import { numberRules } from "../../../lib/rules.ts";
import type { GatekeepersReport } from "../contract/answers.ts";
import { Reading } from "../resources/reading.ts";
import { type Page, rankedPage } from "../contract/paging.ts";
import type { Watch } from "../watches/watch.ts";
import { OCCURRENCE_BYTES } from "../watches/watch_trees.ts";
import { LogChunks } from "./log_chunks.ts";
import { requireSources } from "./sourceless.ts";
import { notReached } from "./vertex.ts";

/** What a watch's gatekeepers are asked for, with a normal name and a time in seconds. */
export interface GatekeepersQuery extends Page {
  /** Give only this vertex's gatekeepers, as a chain meets them. */
  readonly vertex?: string;
  /** Count only what has arrived by this time. */
  readonly asOf?: number;
}

// Further pages and vertices of one answer need no further pass over the events.
const GATEKEEPERS = { most: 1, bytesOf: ({ bytes }: CachedGatekeepers) => bytes };
const BYTES_PER_VERTEX = 32;

type CachedGatekeepers = { readonly found: Reading<FoundGatekeepers>; readonly bytes: number };

/** Makes a pass over the held events. The trees cannot tell: they lack the other ways round. */
export function findGatekeepers(watch: Watch, asOf = Infinity): Promise<FoundGatekeepers> {
  const { log, occurrences } = watch.trees;
  return watch.cache.get(GATEKEEPERS, `${log.revision} ${asOf}`, () => ({
    found: new Reading(scan(watch, asOf)),
    bytes: BYTES_PER_VERTEX * log.vertices.size + OCCURRENCE_BYTES * occurrences,
  })).found.result();
}

export async function askGatekeepers(
  watch: Watch,
  query: GatekeepersQuery,
): Promise<GatekeepersReport | undefined> {
  requireSources(watch, "look for gatekeepers");
  const pageOf = rankedPage(query);
  const { vertex, asOf } = query;
  const { revision } = watch.trees.log;
  const caveat = watch.heldOnly;
  const found = await findGatekeepers(watch, asOf);
  if (watch.hasEnded) return undefined;

  const own = vertex === undefined ? undefined : found.of(vertex);
  if (vertex !== undefined && own === undefined) throw notReached(watch, vertex);
  const listed = own === undefined ? found : {
    size: own.length,
    from: (rank: number) => own.slice(rank).map((name) => found.get(name)!),
  };
  const { rows: gatekeepers, next } = pageOf(listed);
  // This pass is not held to the trees' limits.
  const { halted: _, ...heading } = watch.answerHeading(revision);
  return {
    ...heading,
    ...caveat,
    ...vertex !== undefined && { vertex },
    reached: found.reached,
    count: listed.size,
    gatekeepers,
    next,
  };
}

function* scan(
  { rules, trees: { log, timeline } }: Watch,
  asOf: number,
): Generator<void, FoundGatekeepers> {
  const chunks = new LogChunks(log, timeline);
  const numbered = numberRules({ ...rules, until: Math.min(rules.until, asOf) }, chunks.indexOf);
  const { hasDurations } = log.edges;
  const scan = new GatekeeperScan(numbered, { vertexCount: chunks.vertexCount, hasDurations });
  yield* chunks.sweep(scan, numbered);
  return new FoundGatekeepers(scan, log.vertices);
}
