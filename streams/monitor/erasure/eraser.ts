import { randomUUID } from "node:crypto";
import { counted } from "../../values/input_error.ts";
import type { Alerts } from "../alerts/alerts.ts";
import type { Notify } from "../contract/notices.ts";
import { ALERT, recordsOf, TAKEN_BACK, TOMBSTONE } from "../contract/records.ts";
import type { LoadBook } from "../loads/load_book.ts";
import type { LiveLog } from "../log/live_log.ts";
import { hasOrphanedSpares, replayed } from "../log/stored_rows.ts";
import type { Retention } from "../retention/retention.ts";
import {
  isRemoved,
  type Removal,
  type Store,
  type StoredRecord,
  type StoredWatch,
} from "../contract/store.ts";
import { followsCascade, startOf, withoutNames } from "../watches/definitions.ts";
import type { Watch } from "../watches/watch.ts";
import type { WatchRegistry } from "../watches/watch_registry.ts";
import type { Scheduler } from "../watches/scheduler.ts";
import type { WriteQueue } from "../writes/write_queue.ts";

/** What deleting a message or erasing a vertex did. */
export interface Erasure {
  /** How many events were taken out. */
  readonly deleted: number;
  /** The watches that were removed, because the vertex was their only source. */
  readonly removedWatches: readonly string[];
}

interface EraserParts {
  readonly store: Store;
  readonly writes: WriteQueue;
  readonly log: LiveLog;
  readonly scheduler: Pick<Scheduler, "get" | "all" | "caughtUp">;
  readonly retention: Pick<Retention, "withoutPruning" | "release">;
  readonly notify: Notify;
  readonly watches: WatchRegistry;
  readonly alerts: Alerts;
  readonly loads: LoadBook;
}

/**
 * Deletes messages, erases vertices and takes loads back. It writes a tombstone, or the loads' ids,
 * and every node applies what the store reports, so all end up alike without a name being passed around.
 */
export class Eraser {
  #deleted = 0;

  constructor(private readonly parts: EraserParts) {}

  /** Resolves once the removal is durable, and has been applied here. */
  remove(removal: Removal): Promise<Erasure> {
    const { store, writes, scheduler, retention } = this.parts;
    // A prune writes back the old events that it keeps, so it must not overlap with this.
    return retention.withoutPruning(async () => {
      if (this.#hasThinnedWatches) await scheduler.caughtUp();
      return writes.run(async () => {
        await store.sync();
        const before = this.#deleted;
        const watches = this.#changedWatches(removal);
        await store.remove({ ...removal, watches }, this.#recordsFor(removal));
        await this.parts.watches.rewriteErased();
        const removedWatches = [...watches.keys()].filter((id) => watches.get(id) === undefined);
        return { deleted: this.#deleted - before, removedWatches };
      });
    });
  }

  /** Takes what a tombstone covers out of the log, and restarts the watches that used any of it. */
  apply(tombstone: string): void {
    const { log: { current: log }, scheduler, retention, watches, alerts, notify } = this.parts;
    const { size } = log;
    if (!log.erase(tombstone)) return;
    alerts.erased();
    watches.heardErasure();
    const deleted = size - log.size;
    if (deleted === 0) return;
    this.#deleted += deleted;
    retention.release();
    for (const watch of scheduler.all()) {
      if (mayHaveChanged(watch)) watches.restart(watch.id);
    }
    notify({ level: "info", kind: "erasure", message: `Erased ${counted(deleted, "event")}` });
  }

  /** Takes out the events that only these loads brought. */
  applyTakingBack(ids: readonly string[]): void {
    const { log, alerts, notify } = this.parts;
    const { size, erased, provenance } = log.current;
    for (const id of ids) {
      erased.loads.add(id);
      provenance.dropSpares(id);
    }
    if (ids.some((id) => provenance.heldOf(id) > 0)) this.#replay();
    alerts.tookBack();
    const deleted = size - log.current.size;
    if (deleted <= 0) return;
    this.#deleted += deleted;
    notify({ level: "info", kind: "erasure", message: `Took back ${counted(deleted, "event")}` });
  }

  /** Settles what retention has left of the loads. */
  afterThinning(): Promise<void> {
    if (hasOrphanedSpares(this.parts.log.current)) this.#replay();
    return this.parts.loads.forgetExpired();
  }

  // A spare takes its own place in the order of storing, so all serials change.
  #replay(): void {
    const { log, retention, watches } = this.parts;
    log.replace(replayed(log.current));
    retention.release();
    for (const id of watches.definitions.keys()) watches.restart(id);
  }

  get #hasThinnedWatches(): boolean {
    const { watches: { definitions }, log: { current: log } } = this.parts;
    return definitions.values().some((watch) => startOf(watch) < log.horizon);
  }

  #recordsFor(removal: Removal): StoredRecord[] {
    const { alerts, loads, log: { current: { erased } } } = this.parts;
    if ("loads" in removal) {
      return [...recordsOf(TAKEN_BACK, [[randomUUID(), removal.loads]]), ...loads.without(removal)];
    }
    const tombstones = "id" in removal
      ? [erased.ids.of(removal.id)]
      : removal.vertices.map((name) => erased.vertices.of(name));
    return [
      ...recordsOf(TOMBSTONE, tombstones.map((tombstone) => [tombstone, true])),
      ...recordsOf(ALERT, alerts.without(removal)),
      ...loads.without(removal),
    ];
  }

  #changedWatches(removal: Removal): Map<string, StoredWatch | undefined> {
    const { watches: { definitions }, scheduler, log: { current: log } } = this.parts;
    const names = "vertices" in removal ? removal.vertices : [];
    const isOldAndGone = (serial: number) =>
      log.edges.arrival[serial] < log.horizon && isRemoved(log.eventAt(serial), removal);
    const changed = new Map<string, StoredWatch | undefined>();
    for (const [id, old] of definitions) {
      let watch = withoutNames(old, { id, isGone: (name) => names.includes(name) });
      // Retention has dropped the old events that the trees did not use. One of them might have
      // stood in for what goes now, so the watch's answers must say that they may lack it.
      const isThinned = startOf(old) < log.horizon && !followsCascade(old);
      const trees = isThinned ? scheduler.get(id) : undefined;
      if (watch && trees && usesAny(trees, isOldAndGone)) {
        watch = { ...watch, heldOnlyBefore: log.horizon };
      }
      if (JSON.stringify(watch) !== JSON.stringify(old)) changed.set(id, watch);
    }
    return changed;
  }
}

function mayHaveChanged(watch: Watch): boolean {
  const { stored: { sources, blocked }, trees: { log } } = watch;
  if (!watch.isCurrent || watch.halt !== undefined || followsCascade(watch.stored)) return true;
  // Its answers list the names that no event mentions, and the known ones that are like them.
  const isUnknown = (name: string) => log.eventsOf(log.vertices.indexOf(name)) === 0;
  return [...sources, ...blocked].some(isUnknown) || usesAny(watch, (serial) => !log.holds(serial));
}

function usesAny({ trees }: Watch, test: (serial: number) => boolean): boolean {
  return trees.restingOn().some((serials) => serials.some(test));
}
