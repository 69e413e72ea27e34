/**
 * A monitor's store in one SQLite file.
 *
 * ```ts
 * import { Monitor } from "./mod.ts";
 * import { sqliteStore } from "./streams/monitor/stores/sqlite_store.ts";
 *
 * await using monitor = new Monitor({ store: sqliteStore("lightcone.db") });
 * ```
 *
 * @module
 */

import { clearTimeout, setTimeout } from "node:timers";
import { MonitorError } from "../contract/monitor_error.ts";
import { inSlices } from "../resources/pacing.ts";
import { MemoryStore } from "./memory_store.ts";
import { RunningBackup } from "./sqlite_backup.ts";
import { DatabaseFile } from "./sqlite_file.ts";
import { FORMAT } from "./sqlite_format.ts";
import { cannotOpen, cannotWrite } from "./sqlite_refusals.ts";
import { isScrubDue, scrub } from "./sqlite_scrub.ts";
import { Tables } from "./sqlite_tables.ts";
import type {
  Backup,
  Receipt,
  Removal,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../contract/store.ts";

const PROBE_MS = 1000;

/**
 * A store in the file at `path`, which is created if need be; `":memory:"` stores nothing. Writes
 * are on disk before they are acknowledged. A file that is newer, foreign, damaged or in use is
 * left as it is, and the monitor's `ready` rejects with the reason. An older one is migrated.
 */
export function sqliteStore(path: string): Store {
  if (typeof path !== "string" || path === "") {
    throw new TypeError('Cannot make a SQLite store: give the path of a file, or ":memory:"');
  }
  return path === ":memory:" ? new MemoryStore() : new SqliteStore(path);
}

// Each write goes to the file first, and then to the listener as it does in memory.
class SqliteStore extends MemoryStore {
  #file: DatabaseFile | undefined;
  #tables!: Tables;
  #backup: RunningBackup | undefined;
  #isOpen = false;
  #trouble: string | undefined;
  #probe: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly path: string) {
    super();
  }

  override async open(listener: StoreListener): Promise<void> {
    await super.open(listener);
    try {
      const file = this.#file = new DatabaseFile(this.path);
      const tables = this.#tables = new Tables(file.db);
      // A full disk must not keep it from starting. A failed write shows in `trouble`.
      await this.#write(() => {}).catch(() => {});
      let [horizon, isCutDue, mustScrub] = [-Infinity, false, false];
      await file.read(async () => {
        await inSlices(tables.replayRecords(listener));
        horizon = listener.horizonAtStart?.(tables) ?? -Infinity;
        [isCutDue, mustScrub] = [horizon > tables.horizon, isScrubDue(file)];
      });
      if (isCutDue) {
        await this.#transact(() => inSlices(tables.cutAt(horizon))).catch(() => {});
      }
      if (mustScrub || isCutDue) {
        await this.#write(() => inSlices(this.#finishRemoval())).catch(() => {});
      }
      await file.read(async () => {
        await inSlices(tables.replay(listener));
        this.revision = tables.revision;
      });
      this.#isOpen = true;
    } catch (error) {
      await this.close();
      throw cannotOpen(this.path, error);
    }
  }

  override async append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]> {
    await this.#transact(() => this.#tables.insert(batches.flat(), this.revision + 1));
    return super.append(batches);
  }

  override async saveWatch(id: string, watch: StoredWatch | undefined): Promise<void> {
    await this.#transact(() => this.#tables.saveWatch(id, watch));
    await super.saveWatch(id, watch);
  }

  override async saveRecords(records: readonly StoredRecord[]): Promise<void> {
    await this.#transact(() => inSlices(this.#tables.saveRecords(records)));
    await super.saveRecords(records);
  }

  override async prune(horizon: number, kept: Iterable<StoredEvent>): Promise<void> {
    let scrubDue = 0;
    await this.#transact(() => {
      scrubDue = this.#file!.db.value("SELECT scrub_due FROM pruned");
      return inSlices(this.#tables.prune(horizon, kept));
    });
    await super.prune(horizon, kept);
    await this.#write(() => inSlices(this.#finishPrune(scrubDue)));
  }

  override async remove(removal: Removal, records: readonly StoredRecord[]): Promise<void> {
    this.#backup?.abort("events were removed meanwhile");
    let isOnlyOne = false;
    await this.#transact(() => {
      isOnlyOne = !this.#tables.holdsRemoved;
      return inSlices(this.#tables.beginRemoval(removal, records));
    });
    await super.remove(removal, records);
    await this.#write(() => inSlices(this.#finishRemoval(isOnlyOne ? removal : undefined)));
  }

  // A file that is being backed up must not change. The next start or scrub then makes up for it.
  async scrub(): Promise<void> {
    await this.#transact(() =>
      this.#file!.db.run("UPDATE pruned SET scrub_due = max(scrub_due, 1)")
    );
    if (this.#backup?.isOver !== false) await this.#write(() => inSlices(this.#finishRemoval()));
  }

  // deno-lint-ignore require-await
  async backup(): Promise<Backup> {
    if (this.#backup?.isOver === false) {
      throw new MonitorError("unavailable", "Another backup is being read; try again after it");
    }
    try {
      const { size, bytes } = this.#backup = new RunningBackup(this.#file!);
      return { size, bytes };
    } catch (error) {
      throw this.#fail(error);
    }
  }

  override trouble(): string | undefined {
    return this.#trouble;
  }

  override close(): Promise<void> {
    clearTimeout(this.#probe);
    this.#backup?.abort("the monitor was closed");
    this.#file?.close();
    this.#file = undefined;
    return Promise.resolve();
  }

  // Each chunk is a transaction of its own and leaves the log at once, so it needs little room.
  *#finishRemoval(removal?: Removal): Generator<void> {
    const file = this.#file!;
    for (const _ of this.#tables.deleteRemoved(removal)) yield file.checkpoint();
    yield* scrub(file);
  }

  *#finishPrune(scrubDue: number): Generator<void> {
    const file = this.#file!;
    for (const _ of this.#tables.deleteExpired()) yield file.checkpoint();
    this.#tables.endPrune(scrubDue);
    yield* file.shrink();
  }

  #transact(work: () => void | Promise<void>): Promise<void> {
    return this.#write(async () => {
      this.#file!.db.exec("BEGIN");
      await work();
      this.#file!.db.exec("COMMIT");
    });
  }

  async #write(work: () => void | Promise<void>): Promise<void> {
    clearTimeout(this.#probe);
    try {
      this.#file!.migrate();
      await work();
      this.#trouble = undefined;
    } catch (error) {
      this.#file?.recover();
      throw this.#fail(error);
    }
  }

  #fail(cause: unknown): Error {
    const refusal = cannotWrite(cause);
    this.#trouble = refusal.message;
    clearTimeout(this.#probe);
    this.#probe = setTimeout(() => this.#tryAgain(), PROBE_MS);
    this.#probe.unref();
    return refusal;
  }

  // A load balancer sends an unhealthy monitor no writes, so it has to test the disk by itself.
  #tryAgain(): void {
    if (!this.#isOpen) return void this.#probe!.refresh();
    try {
      this.#file!.checkpoint();
      this.#file!.migrate();
      this.#file!.db.exec(`PRAGMA user_version = ${FORMAT}`);
      this.#trouble = undefined;
    } catch (error) {
      this.#file!.db.rollBack();
      this.#fail(error);
    }
  }
}
