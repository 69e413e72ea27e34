import { bisect, NONE } from "../../../lib/collections/arrays.ts";
import { numberRules, resolveRules } from "../../../lib/rules.ts";
import { hopTrackerFor } from "../../../lib/trackers/for_rules.ts";
import { inSlices } from "../resources/pacing.ts";
import type { Watch } from "../watches/watch.ts";
import { LogChunks } from "./log_chunks.ts";

// Under live traffic the last pass stands for a while, so that passes take a twentieth of the time.
const REST_PER_WORK = 20;
const LEAST_REST_MS = 1500;

interface Pass {
  readonly revision: number;
  /** Each reached vertex's first arrival, ascending. */
  readonly arrivals: Promise<Float64Array>;
  restsUntil: number;
}

const lastPass = new WeakMap<Watch, Pass>();

/**
 * How many a watch's sources reach by a time with no window, no waiting limit, no limit on hops and
 * nobody blocked. It takes a pass over the held events, so it may lag behind live traffic.
 */
export async function unlimitedReach(watch: Watch, asOf: number): Promise<number> {
  const arrivals = await recentPass(watch).arrivals;
  return bisect(0, arrivals.length, (rank) => arrivals[rank] > asOf);
}

function recentPass(watch: Watch): Pass {
  const { revision } = watch.trees.log;
  const last = lastPass.get(watch);
  const start = performance.now();
  if (last && (last.revision === revision || start < last.restsUntil)) return last;
  const arrivals = inSlices(scan(watch)).finally(() => {
    const end = performance.now();
    pass.restsUntil = end + Math.max(LEAST_REST_MS, REST_PER_WORK * (end - start));
  });
  const pass: Pass = { revision, arrivals, restsUntil: Infinity };
  lastPass.set(watch, pass);
  return pass;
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
