import { clearInterval, setInterval } from "node:timers";
import { FAR_AHEAD } from "../log/outliers.ts";
import type { MemoryGuard } from "../resources/memory_guard.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { inSlices } from "../resources/pacing.ts";
import type { Holdings, Store, StoredWatch } from "../contract/store.ts";
import { cutAt, startOf } from "../watches/definitions.ts";
import type { WatchSet } from "../watches/watch_set.ts";
import type { WriteQueue } from "../writes/write_queue.ts";
import type { RetentionPolicy } from "./policy.ts";
import { eventsAt, neededBefore, thin } from "./thinning.ts";

// Thinning copies the log, so it waits until this share of the events or of the period is overdue.
const SLACK = 0.1;
// Strict retention waits for a smaller share, and never for more than this many milliseconds.
const STRICT_SLACK = 0.01;
const STRICT_WAIT_MS = 3600 * 1000;
const CHECK_MS = 1000;
// A feed that never lets up must not put retention off for ever.
const MOST_POSTPONED = 600;

export interface RetentionParts {
  readonly store: Store;
  readonly writes: WriteQueue;
  readonly memory: Pick<MemoryGuard, "trouble">;
  /** The log, and this monitor's watches. */
  readonly tracked: WatchSet;
  /** All watches, other monitors' too. */
  readonly definitions: ReadonlyMap<string, StoredWatch>;
}

/**
 * Drops old events, but never a watch's tree edges: replaying those alone gives the same trees. A
 * shared store has watches whose trees are elsewhere, so there a watch keeps its whole window.
 * Strict retention makes the watches start at the horizon instead, and then nothing is kept.
 */
export class Retention {
  #thinnedTo = -Infinity;
  #movedAt = -Infinity;
  #watchRemoved = false;
  #postponed = 0;
  #backlogs = 0;
  #backlogChecks = 0;
  #erasures = 0;
  #isBusy = false;
  #timer: ReturnType<typeof setInterval> | undefined;
  #tidying: Promise<void> | undefined;

  constructor(private readonly policy: RetentionPolicy, private readonly parts: RetentionParts) {}

  /** The earliest time that a new watch can start from. */
  get horizonOfNewWatch(): number {
    const { store, tracked: { log } } = this.parts;
    // Another monitor may be pruning up to the cutoff at this moment.
    return store.shared ? Math.max(log.horizon, this.#cutoff) : log.horizon;
  }

  /** How many held events are older than the period. */
  get overdue(): number {
    const { log } = this.parts.tracked;
    return log.positionOf(Math.max(log.horizon, this.#cutoff));
  }

  /** The time before which a store may drop everything, before it has been read into memory. */
  horizonAtStart({ watches, horizon, lastArrivalBy }: Holdings): number {
    const { period, isStrict } = this.policy;
    if (period === Infinity) return -Infinity;
    const now = Date.now() / 1000;
    const cutoff = Math.min(lastArrivalBy(now + FAR_AHEAD), now) - period;
    const time = isStrict ? cutoff : earliestStart(watches, cutoff);
    const isDue = time - horizon >= this.#slack * period && lastArrivalBy(time) >= horizon;
    return isDue && lastArrivalBy(time) > -Infinity ? time : -Infinity;
  }

  /** Notes that old events may have lost the watch that needed them. */
  release(): void {
    this.#watchRemoved = true;
  }

  /** Skips the next check, since a file that is still loading may bring older events. */
  postpone(): void {
    this.#isBusy = true;
  }

  /** Skips the checks until a backlog has been loaded. */
  holdUntil(loaded: Promise<unknown>): void {
    this.#backlogs++;
    Promise.allSettled([loaded]).then(() => this.#backlogs--);
  }

  /** Runs an erasure, which must not overlap with a prune. */
  between<T>(erase: () => Promise<T>): Promise<T> {
    this.#erasures++;
    return Promise.resolve(this.#tidying).then(erase).finally(() => this.#erasures--);
  }

  /** Checks every second from now on, without keeping the process alive. */
  start(): void {
    const { store, tracked: { log } } = this.parts;
    if (this.policy.period === Infinity && log.horizon === -Infinity && !store.shared) return;
    this.#timer = setInterval(() => this.#check(), CHECK_MS);
    this.#timer.unref();
  }

  /** Stops checking, once the work in hand is done. */
  async stop(): Promise<void> {
    clearInterval(this.#timer);
    await this.#tidying;
  }

  /** Prunes the store and thins the log, if enough is overdue. */
  async tidy(): Promise<void> {
    const { store, writes, tracked } = this.parts;
    await this.#moveHorizon();
    const { log, log: { horizon } } = tracked;
    if (horizon === -Infinity || (horizon === this.#thinnedTo && !this.#watchRemoved)) return;
    await this.cutWatches();
    this.#watchRemoved = false;

    await tracked.caughtUp();
    const kept = await inSlices(neededBefore(horizon, tracked));
    if (horizon === this.#thinnedTo && kept.length === log.positionOf(horizon)) return;
    // If the prune fails, the next check then tries again.
    this.#thinnedTo = -Infinity;
    if (!store.shared) await writes.run(() => store.prune(horizon, eventsAt(log, kept)));
    if (await inSlices(thin(tracked, { horizon, kept }))) this.#thinnedTo = horizon;
  }

  /** Under strict retention, has the watches start at the horizon. A shared store's do so anyway. */
  async cutWatches(): Promise<void> {
    const { store, writes, definitions, tracked: { log: { horizon } } } = this.parts;
    if (!this.policy.isStrict || store.shared) return;
    for (const id of [...definitions.keys()]) {
      await writes.run(async () => {
        const watch = definitions.get(id);
        if (watch && startOf(watch) < horizon) await store.saveWatch(id, cutAt(watch, horizon));
      });
    }
  }

  #check(): void {
    this.#postponed = this.#isBusy ? this.#postponed + 1 : 0;
    this.#isBusy = false;
    this.#backlogChecks = this.#backlogs > 0 ? this.#backlogChecks + 1 : 0;
    const isLoading = this.#backlogs > 0 || this.#postponed % MOST_POSTPONED !== 0;
    if (this.#erasures > 0 || (isLoading && !this.#isUrgent)) return;
    // A store that cannot prune says so in `trouble`, and the next check tries again.
    this.#tidying ??= this.tidy().catch(ignoreRefusal).finally(() => this.#tidying = undefined);
  }

  // A file that waits for memory would wait for ever for a prune that waits for the file. Only
  // strict retention can go ahead: it would drop the file's older events in the end anyway.
  get #isUrgent(): boolean {
    const isOverdue = this.#backlogChecks * CHECK_MS > STRICT_WAIT_MS;
    return this.policy.isStrict && (isOverdue || this.parts.memory.trouble !== undefined);
  }

  async #moveHorizon(): Promise<void> {
    const { store, writes, tracked } = this.parts;
    if (!this.#isDue(this.#nextHorizon)) return;
    if (store.shared) await store.sync();
    // This waits in the queue, so that no write checked against the old horizon is under way.
    await writes.run(async () => {
      const horizon = Math.max(tracked.log.horizon, this.#nextHorizon);
      if (store.shared) await store.prune(horizon, []);
      else tracked.log.horizon = horizon;
    });
    this.#movedAt = performance.now();
  }

  // A bogus time in the future must not expire everything, nor a pause in the traffic.
  get #cutoff(): number {
    return Math.min(this.parts.tracked.log.trafficEnd, Date.now() / 1000) - this.policy.period;
  }

  get #nextHorizon(): number {
    const { store, definitions } = this.parts;
    const keepsWindows = store.shared && !this.policy.isStrict;
    return keepsWindows ? earliestStart(definitions, this.#cutoff) : this.#cutoff;
  }

  get #slack(): number {
    return this.policy.isStrict ? STRICT_SLACK : SLACK;
  }

  #isDue(cutoff: number): boolean {
    const { log } = this.parts.tracked;
    const { period, isStrict } = this.policy;
    const overdue = log.positionOf(cutoff) - log.positionOf(log.horizon);
    if (overdue <= 0) return false;
    if (isStrict && performance.now() >= this.#movedAt + STRICT_WAIT_MS) return true;
    return overdue >= this.#slack * log.size || cutoff - log.horizon >= this.#slack * period;
  }
}

function earliestStart(watches: ReadonlyMap<string, StoredWatch>, latest: number): number {
  return watches.values().reduce((earliest, watch) => Math.min(earliest, startOf(watch)), latest);
}

function ignoreRefusal(error: unknown): void {
  if (!(error instanceof MonitorError)) throw error;
}
