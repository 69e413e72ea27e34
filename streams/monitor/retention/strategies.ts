import type { Store, StoredEvent, StoredWatch } from "../contract/store.ts";
import type { LiveLog } from "../log/live_log.ts";
import { cutAt, seeksOnlyOutbreaks, startOf } from "../watches/definitions.ts";
import type { WriteQueue } from "../writes/write_queue.ts";

/** What retention does differently on a store of its own and on one that others use too. */
export interface Strategy {
  /** Whether the store may report a horizon that this monitor did not set. */
  readonly followsOthers: boolean;
  /** The earliest time that a new watch can start from. */
  startOfNewWatch(cutoff: number): number;
  /** How far the horizon may move. */
  nextHorizon(cutoff: number): number;
  /** Moves the horizon in the write queue, so that no write checked against the old one follows. */
  moveHorizon(to: () => number): Promise<void>;
  /** Has the watches start at the horizon, if they must and do not yet. */
  cutWatches?(): Promise<void>;
  /** Drops the stored events before the horizon, if moving it has not done so. */
  prune?(horizon: number, kept: Iterable<StoredEvent>): Promise<void>;
}

export interface StrategyParts {
  readonly store: Store;
  readonly writes: WriteQueue;
  readonly log: LiveLog;
  /** All watches, other monitors' too. */
  readonly definitions: ReadonlyMap<string, StoredWatch>;
}

/** All trees are here, so of the old events only their edges need to stay. */
export function localStrategy(parts: StrategyParts, isStrict: boolean): Strategy {
  const { store, writes, log, definitions } = parts;
  return {
    followsOthers: false,
    startOfNewWatch: () => log.current.horizon,
    nextHorizon: (cutoff) => cutoff,
    moveHorizon: (to) =>
      writes.run(() => {
        log.current.horizon = to();
        return Promise.resolve();
      }),
    async cutWatches() {
      const { horizon } = log.current;
      for (const id of isStrict ? [...definitions.keys()] : []) {
        await writes.run(async () => {
          const watch = definitions.get(id);
          if (watch && startOf(watch) < horizon) await store.saveWatch(id, cutAt(watch, horizon));
        });
      }
    },
    prune: (horizon, kept) =>
      writes.run(async () => {
        await store.prune(horizon, kept);
        if (log.current.tags.size > 0) await store.scrub?.();
      }),
  };
}

/** Some trees are elsewhere, so a watch keeps its whole window unless retention is strict. */
export function sharedStrategy(parts: StrategyParts, isStrict: boolean): Strategy {
  const { store, writes, log, definitions } = parts;
  return {
    followsOthers: true,
    // Another monitor may be pruning up to the cutoff at this moment.
    startOfNewWatch: (cutoff) => Math.max(log.current.horizon, cutoff),
    nextHorizon: (cutoff) => isStrict ? cutoff : earliestStart(definitions, cutoff),
    moveHorizon: (to) => store.sync().then(() => writes.run(() => store.prune(to(), []))),
  };
}

/** A watch for outbreaks alone has no trees to build again, and so holds no old events back. */
export function earliestStart(watches: ReadonlyMap<string, StoredWatch>, latest: number): number {
  return watches.values().filter((watch) => !seeksOnlyOutbreaks(watch)).reduce(
    (earliest, watch) => Math.min(earliest, startOf(watch)),
    latest,
  );
}
