import { confirmedEnd, FAR_AHEAD } from "../log/outliers.ts";
import { oldRows } from "../log/stored_rows.ts";
import type { MemoryGuard } from "../resources/memory_guard.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { inSlices } from "../resources/pacing.ts";
import type { Holdings } from "../contract/store.ts";
import type { Notify } from "../contract/notices.ts";
import { HoardingWarning } from "./hoarding.ts";
import type { RetentionPolicy } from "./policy.ts";
import { earliestStart, type Strategy } from "./strategies.ts";
import { type LogAndWatches, neededBefore, thin } from "./thinning.ts";

// Thinning copies the log, so it waits until this share of the events or of the period is overdue.
const SLACK = 0.1;
// Strict retention waits for a smaller share, and never for more than this many milliseconds.
const STRICT_SLACK = 0.01;
const STRICT_WAIT_MS = 3600 * 1000;
const CHECK_MS = 1000;
// A feed that never lets up must not put retention off for ever.
const MOST_POSTPONED = 600;

interface RetentionParts extends LogAndWatches {
  readonly strategy: Strategy;
  readonly memory: Pick<MemoryGuard, "trouble">;
  readonly notify: Notify;
  /** Is called once the log has lost its old events. */
  thinned(): Promise<void>;
  /** Resolves once the held events have been searched for outbreaks. */
  searched(): Promise<unknown>;
}

/**
 * Drops old events, but never a watch's tree edges: replaying those alone gives the same trees.
 * Strict retention makes the watches start at the horizon instead, and then nothing is kept.
 */
export class Retention {
  readonly #hoarding: HoardingWarning;
  #thinnedTo = -Infinity;
  #movedAt = -Infinity;
  #isReleased = false;
  #postponements = 0;
  #backlogs = 0;
  #backlogChecks = 0;
  #blockers = 0;
  #isPostponed = false;
  #stopChecking: (() => void) | undefined;
  #tidying: Promise<void> | undefined;

  constructor(private readonly policy: RetentionPolicy, private readonly parts: RetentionParts) {
    this.#hoarding = new HoardingWarning(parts.notify);
  }

  /** The earliest time that a new watch can start from. */
  get horizonOfNewWatch(): number {
    return this.parts.strategy.startOfNewWatch(this.#cutoff);
  }

  /** How many held events are older than the period. */
  get overdue(): number {
    const log = this.parts.log.current;
    return log.positionOf(Math.max(log.horizon, this.#cutoff));
  }

  /** The time before which a store may drop everything, before it has been read into memory. */
  horizonAtStart({ watches, horizon, lastArrivalBy }: Holdings): number {
    const { period, isStrict } = this.policy;
    if (period === Infinity) return -Infinity;
    const now = this.policy.clock.now();
    const cutoff = this.#cutoffFor(lastArrivalBy(now + FAR_AHEAD), lastArrivalBy);
    const time = isStrict ? cutoff : earliestStart(watches, cutoff);
    const isDue = time - horizon >= this.#slack * period && lastArrivalBy(time) >= horizon;
    return isDue && lastArrivalBy(time) > -Infinity ? time : -Infinity;
  }

  /** Notes that old events may have lost the watch that needed them. */
  release(): void {
    this.#isReleased = true;
  }

  /** Skips the next check, since a file that is still loading may bring older events. */
  postpone(): void {
    this.#isPostponed = true;
  }

  /** Skips the checks until a backlog has been loaded. */
  holdUntil(loaded: Promise<unknown>): void {
    this.#backlogs++;
    Promise.allSettled([loaded]).then(() => this.#backlogs--);
  }

  /** Runs work after any prune that is under way, and starts no other until it is done. */
  withoutPruning<T>(work: () => Promise<T>): Promise<T> {
    this.#blockers++;
    return Promise.resolve(this.#tidying).then(work).finally(() => this.#blockers--);
  }

  /** Call once the store has been read back. From then on it checks every second. */
  async open(): Promise<void> {
    const { policy: { period, clock }, parts: { log, strategy } } = this;
    await strategy.cutWatches?.();
    if (period === Infinity && log.current.horizon === -Infinity && !strategy.followsOthers) return;
    this.#stopChecking = clock.every(CHECK_MS, () => this.#check());
  }

  /** Stops checking, once the work in hand is done. */
  async stop(): Promise<void> {
    this.#stopChecking?.();
    await this.#tidying;
  }

  /** Prunes the store and thins the log, if enough is overdue. */
  async tidy(): Promise<void> {
    const { parts, parts: { strategy } } = this;
    const { horizon: before } = parts.log.current;
    await this.#moveHorizon();
    this.#considerHeldBack();
    const { current: log, current: { horizon } } = parts.log;
    if (horizon === -Infinity || (horizon === this.#thinnedTo && !this.#isReleased)) return;
    await strategy.cutWatches?.();
    this.#isReleased = false;

    await parts.searched();
    await parts.scheduler.caughtUp();
    const kept = await inSlices(neededBefore(horizon, parts));
    if (horizon === this.#thinnedTo && kept.length === log.positionOf(horizon)) return;
    const due = log.positionOf(horizon) - log.positionOf(before);
    const share = kept.filter((serial) => log.edges.arrival[serial] >= before).length / due;
    this.#hoarding.consider({ kept: kept.length, share });
    // If the prune fails, the next check then tries again.
    this.#thinnedTo = -Infinity;
    await strategy.prune?.(horizon, oldRows(log, horizon, kept));
    if (!await inSlices(thin(parts, { horizon, kept }))) return;
    await parts.thinned();
    this.#thinnedTo = horizon;
  }

  // On a shared store, a watch keeps old events by holding the horizon back.
  #considerHeldBack(): void {
    const { log: { current: log }, strategy } = this.parts;
    const cutoff = this.#cutoff;
    const overdue = log.positionOf(cutoff);
    const kept = overdue - log.positionOf(strategy.nextHorizon(cutoff));
    this.#hoarding.consider({ kept, share: kept / overdue });
  }

  #check(): Promise<void> | undefined {
    this.#postponements = this.#isPostponed ? this.#postponements + 1 : 0;
    this.#isPostponed = false;
    this.#backlogChecks = this.#backlogs > 0 ? this.#backlogChecks + 1 : 0;
    const isLoading = this.#backlogs > 0 || this.#postponements % MOST_POSTPONED !== 0;
    if (this.#blockers > 0 || (isLoading && !this.#isUrgent)) return;
    // A store that cannot prune says so in `trouble`, and the next check tries again.
    this.#tidying ??= this.tidy().catch(ignoreRefusal).finally(() => this.#tidying = undefined);
    return this.#tidying;
  }

  // A file that waits for memory would wait for ever for a prune that waits for the file. Only
  // strict retention can go ahead: it would drop the file's older events in the end anyway.
  get #isUrgent(): boolean {
    const isOverdue = this.#backlogChecks * CHECK_MS > STRICT_WAIT_MS;
    return this.policy.isStrict && (isOverdue || this.parts.memory.trouble !== undefined);
  }

  async #moveHorizon(): Promise<void> {
    const { log, strategy } = this.parts;
    const next = () => strategy.nextHorizon(this.#cutoff);
    if (!this.#isDue(next())) return;
    await strategy.moveHorizon(() => Math.max(log.current.horizon, next()));
    this.#movedAt = this.policy.clock.elapsed();
  }

  get #cutoff(): number {
    const log = this.parts.log.current;
    return this.#cutoffFor(log.trafficEnd, (time) => {
      const count = log.countBy(time);
      return count === 0 ? -Infinity : log.arrivalAt(count - 1);
    });
  }

  // Neither a bogus time, a pause in the traffic nor a stray event may expire everything.
  #cutoffFor(trafficEnd: number, lastArrivalBy: (time: number) => number): number {
    const { period, clock } = this.policy;
    const end = confirmedEnd(trafficEnd, { leap: period, lastArrivalBy });
    return Math.min(end, clock.now()) - period;
  }

  get #slack(): number {
    return this.policy.isStrict ? STRICT_SLACK : SLACK;
  }

  #isDue(cutoff: number): boolean {
    const log = this.parts.log.current;
    const { period, isStrict } = this.policy;
    const overdue = log.positionOf(cutoff) - log.positionOf(log.horizon);
    if (overdue <= 0) return false;
    if (isStrict && this.policy.clock.elapsed() >= this.#movedAt + STRICT_WAIT_MS) return true;
    return overdue >= this.#slack * log.size || cutoff - log.horizon >= this.#slack * period;
  }
}

function ignoreRefusal(error: unknown): void {
  if (!(error instanceof MonitorError)) throw error;
}
