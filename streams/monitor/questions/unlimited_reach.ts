import { bisect, NONE } from "../../../lib/collections/arrays.ts";
import { numberRules, resolveRules } from "../../../lib/rules.ts";
import { hopTrackerFor } from "../../../lib/trackers/for_rules.ts";
import { Reading } from "../resources/reading.ts";
import type { Watch } from "../watches/watch.ts";
import { LogChunks } from "./log_chunks.ts";

// Under live traffic the last scan stands for a while, so that scans take a twentieth of the time.
const REST_PER_WORK = 20;
const LEAST_REST_MS = 1500;

interface CachedReach {
  readonly bytes: number;
  readonly revision: number;
  /** Each reached vertex's first arrival, ascending. */
  readonly arrivals: Reading<Float64Array>;
  restsUntil: number;
}

const REACH = { most: 1, bytesOf: ({ bytes }: CachedReach) => bytes };

/**
 * How many a watch's sources reach by a time with no window, no waiting limit, no limit on hops, no topic
 * and nobody blocked. It takes a pass over the held events, so it may lag behind live traffic.
 */
export async function unlimitedReach(watch: Watch, asOf: number): Promise<number> {
  const isFresh = ({ revision, restsUntil }: CachedReach) =>
    revision === watch.trees.log.revision || performance.now() < restsUntil;
  const arrivals = await watch.cache.get(REACH, "", () => startScan(watch), isFresh).arrivals
    .result();
  return bisect(0, arrivals.length, (rank) => arrivals[rank] > asOf);
}

function startScan(watch: Watch): CachedReach {
  const { revision, vertices } = watch.trees.log;
  // One that all its clients have left must not count as fresh for ever, so it renews its rest.
  function* timed(): Generator<void, Float64Array> {
    const steps = scan(watch);
    for (let worked = 0;; yield) {
      const start = performance.now();
      const step = steps.next();
      const end = performance.now();
      worked += end - start;
      reach.restsUntil = end + Math.max(LEAST_REST_MS, REST_PER_WORK * worked);
      if (step.done) return step.value;
    }
  }
  const reach = {
    revision,
    arrivals: new Reading(timed()),
    restsUntil: 0,
    bytes: 8 * vertices.size,
  };
  return reach;
}

function* scan({ rules, trees: { log } }: Watch): Generator<void, Float64Array> {
  const { sources, strict, undirected } = rules;
  const chunks = new LogChunks(log);
  const numbered = numberRules(resolveRules(sources, { strict, undirected }), chunks.indexOf);
  const tracker = hopTrackerFor(numbered);
  tracker.reserveVertices(chunks.vertexCount);
  for (const source of numbered.sources) tracker.addSource(source);
  yield* chunks.sweep(tracker, numbered);
  const { end, previous, roots, size } = tracker.tree;
  return end.subarray(roots, size).filter((_, i) => previous[roots + i] === NONE);
}
