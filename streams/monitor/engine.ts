import { ReplaySubject } from "../deps/rxjs.ts";
import type { Aliases } from "../values/aliases.ts";
import { counted } from "../values/input_error.ts";
import { Alerts } from "./alerts/alerts.ts";
import { Eraser } from "./erasure/eraser.ts";
import type { Limits } from "./contract/limits.ts";
import type { EventLog } from "./log/event_log.ts";
import { MemoryGuard } from "./resources/memory_guard.ts";
import { MonitorError } from "./contract/monitor_error.ts";
import type { Notice } from "./contract/notices.ts";
import { inSlices } from "./resources/pacing.ts";
import { type Answer, ask, type Question, type QuestionKind } from "./questions/questions.ts";
import { ALERT, FOLLOW, recordsOf, TOMBSTONE } from "./contract/records.ts";
import type { RetentionPolicy } from "./retention/policy.ts";
import { Retention } from "./retention/retention.ts";
import type { Status } from "./contract/status.ts";
import type {
  Backup,
  Receipt,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
} from "./contract/store.ts";
import { WatchRegistry } from "./watches/watch_registry.ts";
import { WatchSet } from "./watches/watch_set.ts";
import { NOTHING, sumOf } from "./writes/receipts.ts";
import { WriteQueue } from "./writes/write_queue.ts";

// A server subscribes once the store is open, and should still hear what happened until then.
const REPLAYED_NOTICES = 20;
const OCCURRENCE_BYTES = 50;

export interface EngineParts {
  readonly store: Store;
  readonly limits: Limits;
  readonly retention: RetentionPolicy;
  readonly aliases: Aliases;
  /** Whether this engine keeps the trees of a watch. */
  tracks(id: string): boolean;
}

/**
 * The working part of a monitor; its input has been checked. Writes queue up for the store, and the
 * store reports each one back, also those of other nodes. The log and the watches change only on
 * such a report, so they never hold anything that a restart would lose.
 */
export class Engine {
  /** The log and the watches that are tracked here. */
  readonly tracked: WatchSet;
  /** All watches, tracked here or not. */
  readonly definitions: Map<string, StoredWatch> = new Map();
  /** How far each followed file has been read. */
  readonly places: Map<string, unknown> = new Map();
  readonly notices: ReplaySubject<Notice> = new ReplaySubject(REPLAYED_NOTICES);
  readonly retention: Retention;
  readonly watches: WatchRegistry;
  readonly alerts: Alerts;
  readonly eraser: Eraser;
  readonly #writes: WriteQueue;
  readonly #memory: MemoryGuard;
  #totals = NOTHING;
  #isOpen = false;

  constructor(private readonly parts: EngineParts) {
    const { store, limits, tracks } = parts;
    const { definitions } = this;
    const notify = (notice: Notice) => this.notices.next(notice);
    const memory = this.#memory = new MemoryGuard(limits.memoryBytes, {
      notify,
      peak: () => this.#peakBytes,
      relieved: () => {
        tracked.retryHalted();
        tracked.repairSoon();
      },
    });
    const tracked = this.tracked = new WatchSet({ limits, memory, notify });
    const writes = this.#writes = new WriteQueue(store, {
      log: () => tracked.log,
      admit: () => memory.refuseIfShort(),
      written: () => tracked.repairNow(),
    });
    const common = { store, writes, tracked, definitions, limits, memory, tracks, notify };
    const retention = this.retention = new Retention(parts.retention, common);
    const alerts = this.alerts = new Alerts({
      ...common,
      aliases: parts.aliases,
      leads: () => store.leads(),
      sync: () => store.sync(),
      save: (make) => this.#saveRecords(() => recordsOf(ALERT, make())),
      erased: tracked.log.erased,
      strictHorizon: () => parts.retention.isStrict ? tracked.log.horizon : -Infinity,
    });
    const changed = (id: string) => {
      alerts.redefine(id);
      if (this.#isOpen) tracked.repairSoon();
    };
    const watches = this.watches = new WatchRegistry({ ...common, retention, changed });
    this.eraser = new Eraser({ ...common, retention, watches, alerts });
  }

  /** Reads the store back. The watches then catch up in the background. */
  async open(): Promise<void> {
    const { tracked, retention, parts: { store } } = this;
    tracked.log.trustsIds = !store.shared;
    await store.open({
      events: (events, revision) => this.#add(events, revision),
      watch: (id, watch) => this.watches.heard(id, watch),
      record: (record) => this.#hear(record),
      horizon: (time) => this.watches.heardHorizon(time),
      horizonAtStart: (stored) => retention.horizonAtStart(stored),
      firstArrival: (event) => tracked.log.firstArrival(event),
    });
    tracked.log.trustsIds = false;
    await retention.cutWatches();
    this.#isOpen = true;
    this.#warnOfOutliers();
    this.#memory.start();
    retention.start();
    this.alerts.start();
    tracked.repairSoon();
  }

  /** Stores the events that are new, all or none. */
  async append(events: readonly StoredEvent[], skipExpired: boolean): Promise<Receipt> {
    const { queuedEvents } = this.parts.limits;
    if (this.#writes.queued >= queuedEvents) {
      const limit = `the limit "queuedEvents" (${queuedEvents})`;
      throw new MonitorError("unavailable", `Events wait to be stored up to ${limit}; try again`);
    }
    const receipt = await this.#writes.append(events, skipExpired);
    this.#totals = sumOf(this.#totals, receipt);
    return receipt;
  }

  /** Resolves once all that any node has acknowledged so far has been heard of here. */
  sync(): Promise<void> {
    return this.parts.store.sync();
  }

  /** Answers about a tracked watch, or gives nothing if its end or an erasure comes in between. */
  async ask<Kind extends QuestionKind>(
    question: Question<Kind>,
  ): Promise<Answer<Kind> | undefined> {
    const { tracked, tracked: { erasures } } = this;
    const watch = tracked.get(question.id)!;
    if (!("wait" in question.query && question.query.wait === false)) tracked.hurry(watch);
    const answer = await ask(watch, question);
    return tracked.erasures === erasures ? answer : undefined;
  }

  /** Reads the log in slices. It starts again if an erasure comes in between. */
  async read<T>(reader: (log: EventLog) => Generator<void, T>): Promise<T> {
    const { log, erasures } = this.tracked;
    const result = await inSlices(reader(log));
    return this.tracked.erasures === erasures ? result : this.read(reader);
  }

  savePlace(key: string, value: unknown): Promise<void> {
    return this.#saveRecords(() => [{ kind: FOLLOW, key, value }]);
  }

  async backup(): Promise<Backup> {
    const { store } = this.parts;
    if (store.backup !== undefined) return await this.#writes.run(() => store.backup!());
    const remedy = store.shared ? 'Use "nats stream backup", or export' : "Export";
    const reason = "this monitor has no SQLite file";
    throw new MonitorError("invalid", `Cannot back up: ${reason}. ${remedy} its events instead`);
  }

  status(): Status {
    const { log, occurrences } = this.tracked;
    const { trafficEnd } = log;
    const watches = this.tracked.all();
    return {
      trouble: this.parts.store.trouble() ?? this.#memory.trouble ?? null,
      revision: log.revision,
      events: log.size,
      newest: trafficEnd === -Infinity ? null : trafficEnd,
      outliers: log.outliers,
      pastHorizon: this.retention.overdue,
      queued: this.#writes.queued,
      expired: 0,
      erased: 0,
      ...this.#totals,
      watches: this.definitions.size,
      halted: watches.filter(({ halt }) => halt !== undefined).length,
      occurrences,
      lag: watches.reduce((most, { lag }) => Math.max(most, lag), 0) / 1000,
      memory: this.#memory.share,
    };
  }

  /** Finishes the writes that wait, ends the watches and closes the store. */
  async close(): Promise<void> {
    await this.alerts.close();
    await this.retention.stop();
    await this.#writes.close();
    this.#memory.stop();
    this.tracked.close();
    this.notices.complete();
    await this.parts.store.close();
  }

  // Thinning copies the whole log, and growing copies parts of it, so room must be left for that.
  get #peakBytes(): number {
    const { log, occurrences } = this.tracked;
    const copies = this.parts.retention.period < Infinity ? 2 : 1.5;
    return copies * log.bytes + OCCURRENCE_BYTES * occurrences;
  }

  // The records are made when their turn comes, so that they reflect an erasure just before.
  #saveRecords(make: () => readonly StoredRecord[]): Promise<void> {
    return this.#writes.run(async () => {
      const records = make();
      if (records.length > 0) await this.parts.store.saveRecords(records);
    });
  }

  #add(events: readonly StoredEvent[], revision: number): Receipt {
    const { tracked } = this;
    if (!this.#isOpen) return tracked.add(events, revision);
    const { outliers } = tracked.log;
    const receipt = tracked.add(events, revision);
    if (tracked.log.outliers > outliers) this.#warnOfOutliers();
    tracked.repairSoon();
    return receipt;
  }

  #warnOfOutliers(): void {
    const { outliers, newest } = this.tracked.log;
    if (outliers === 0) return;
    const message = `Holding ${counted(outliers, "event")} from over a day ahead of both the ` +
      `clock and the traffic, the last at ${newest}. Check the senders' clocks and time units; ` +
      'the limit "secondsAhead" refuses such events';
    this.notices.next({ level: "warning", kind: "outlier", message });
  }

  #hear({ kind, key, value }: StoredRecord): void {
    if (kind === TOMBSTONE) this.eraser.apply(key);
    else if (kind === ALERT) this.alerts.heard(key, value);
    else if (kind === FOLLOW) this.places.set(key, value);
  }
}
