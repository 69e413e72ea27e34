import { show } from "../../../lib/edge.ts";
import type { SavedWatch, WatchInfo } from "../contract/answers.ts";
import type { WatchOptions } from "../contract/requests.ts";
import { MonitorError, SourcesErased, WatchChanged } from "../contract/monitor_error.ts";
import type { Store, StoredWatch } from "../contract/store.ts";
import type { WriteQueue } from "../writes/write_queue.ts";
import {
  cutAt,
  haveSameRules,
  haveSameTrees,
  infoOf,
  startOf,
  versionOf,
  withAlertsAndTitle,
  withoutNames,
  withTopicOf,
} from "./definitions.ts";
import type { Scheduler, SchedulerParts } from "./scheduler.ts";

interface RegistryParts extends SchedulerParts {
  readonly store: Store;
  readonly writes: WriteQueue;
  readonly scheduler: Scheduler;
  tracks(id: string): boolean;
  /** Is called after a watch is saved, removed or started anew. */
  changed(id: string): void;
  /** Is called when a watch no longer needs the events that it had. */
  released(): void;
  /** The earliest time that a new watch can start from. */
  earliestStart(): number;
}

/** Owns the watches' definitions, and keeps the tracked watches in step with the store's reports. */
export class WatchRegistry {
  readonly #definitions = new Map<string, StoredWatch>();
  /** All watches, tracked here or not. */
  readonly definitions: ReadonlyMap<string, StoredWatch> = this.#definitions;
  // The watches that still name an erased vertex in a shared store, though no longer here.
  readonly #toRewrite = new Set<string>();

  constructor(private readonly parts: RegistryParts) {}

  /** Copies of all watches, by id. */
  list(): WatchInfo[] {
    return [...this.#definitions.keys()].sort().map((id) => infoOf(id, this.#definitions.get(id)!));
  }

  /** Saves a watch unless it is unchanged. `created` says that its id is new. */
  async save(
    id: string,
    given: StoredWatch,
    { ifVersion }: WatchOptions = {},
  ): Promise<SavedWatch> {
    const { store, writes, limits, memory, earliestStart } = this.parts;
    const created = await writes.run(async () => {
      await store.sync();
      const old = this.#definitions.get(id);
      if (ifVersion !== undefined && !hasVersion(old, ifVersion)) {
        throw new WatchChanged(id, ifVersion);
      }
      const watch = this.#withoutErased(id, given);
      if (watch === undefined) throw new SourcesErased();
      if (old !== undefined && haveSameRules(old, watch)) {
        if (versionOf(old) !== versionOf(watch)) {
          await store.saveWatch(id, withAlertsAndTitle(old, watch));
        }
        return false;
      }
      if (old === undefined && this.#definitions.size >= limits.watches) {
        const limit = `the limit "watches" (${limits.watches})`;
        throw new MonitorError("full", `Cannot add ${show(id)} beyond ${limit}; remove one first`);
      }
      // Replacing a watch stays possible, since a narrower one frees memory.
      if (old === undefined) memory.refuseIfShort();
      await store.saveWatch(id, cutAt(withTopicOf(old, watch), earliestStart()));
      return old === undefined;
    });
    return { ...infoOf(id, this.#definitions.get(id) ?? given), created };
  }

  /** Removes a watch, and says whether there was one. */
  remove(id: string): Promise<boolean> {
    const { store, writes } = this.parts;
    return writes.run(async () => {
      await store.sync();
      if (!this.#definitions.has(id)) return false;
      await store.saveWatch(id, undefined);
      return true;
    });
  }

  /** Takes the store's report of a watch. */
  heard(id: string, saved: StoredWatch | undefined): void {
    this.#toRewrite.delete(id);
    this.#define(id, saved);
  }

  /** Takes the store's report of an erasure. */
  heardErasure(): void {
    if (!this.parts.store.shared) return;
    for (const [id, watch] of this.#definitions) this.#define(id, watch);
  }

  /**
   * Takes erased names out of a shared store's watches. One can be left there if two nodes erase
   * at once, and each overwrites the other's change. Call it from within the write queue.
   */
  async rewriteErased(): Promise<void> {
    const { store } = this.parts;
    await store.sync();
    for (const id of this.#toRewrite) await store.saveWatch(id, this.#definitions.get(id));
  }

  /** Takes the store's report of a horizon. */
  heardHorizon(time: number): void {
    const { store, log: { current: log } } = this.parts;
    log.horizon = Math.max(log.horizon, time);
    if (!store.shared) return;
    for (const [id, watch] of this.#definitions) {
      if (startOf(watch) < log.horizon) this.#define(id, watch);
    }
  }

  /** Builds a watch's trees again from the log. */
  restart(id: string): void {
    const { scheduler, tracks, changed } = this.parts;
    if (tracks(id)) scheduler.set(id, this.#definitions.get(id));
    changed(id);
  }

  #define(id: string, saved: StoredWatch | undefined): void {
    const { store, released, notify, changed } = this.parts;
    const watch = saved && store.shared ? this.#asAllNodesSee(id, saved) : saved;
    const old = this.#definitions.get(id);
    // A shared store may tell of a watch again after a lost connection.
    if (JSON.stringify(old) === JSON.stringify(watch)) return;
    if (watch !== undefined) this.#definitions.set(id, watch);
    else {
      this.#definitions.delete(id);
      notify({ level: "info", kind: "watch-removed", message: "A watch was removed", watch: id });
    }
    if (old && watch && haveSameTrees(old, watch)) return changed(id);
    if (old !== undefined) released();
    this.restart(id);
  }

  // Another monitor may have pruned or erased before it heard of this watch.
  #asAllNodesSee(id: string, saved: StoredWatch): StoredWatch | undefined {
    const watch = this.#withoutErased(id, saved);
    if (JSON.stringify(watch) !== JSON.stringify(saved)) this.#toRewrite.add(id);
    return watch && cutAt(watch, this.parts.log.current.horizon);
  }

  #withoutErased(id: string, watch: StoredWatch): StoredWatch | undefined {
    const { vertices } = this.parts.log.current.erased;
    return withoutNames(watch, { id, isGone: (name) => vertices.covers(name) });
  }
}

function hasVersion(watch: StoredWatch | undefined, version: string | null): boolean {
  return watch === undefined ? version === null : version === "*" || version === versionOf(watch);
}
