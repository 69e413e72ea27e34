import { ReplaySubject } from "../deps/rxjs.ts";
import type { Aliases } from "../values/aliases.ts";
import { counted } from "../values/input_error.ts";
import { Alerts } from "./alerts/alerts.ts";
import { Eraser } from "./erasure/eraser.ts";
import type { Limits } from "./contract/limits.ts";
import { LoadBook } from "./loads/load_book.ts";
import { LiveLog } from "./log/live_log.ts";
import { Cache } from "./resources/cache.ts";
import { MemoryGuard } from "./resources/memory_guard.ts";
import { MonitorError } from "./contract/monitor_error.ts";
import type { Notice } from "./contract/notices.ts";
import { Updates } from "./questions/updates.ts";
import { type Answer, ask, type Question, type QuestionKind } from "./questions/questions.ts";
import {
  ALERT,
  FOLLOW,
  HANDLED,
  LOAD,
  recordsOf,
  STREAM,
  TAKEN_BACK,
  TOMBSTONE,
} from "./contract/records.ts";
import type { RetentionPolicy } from "./retention/policy.ts";
import { Retention } from "./retention/retention.ts";
import type { Status } from "./contract/answers.ts";
import type { Backup, Receipt, Store, StoredEvent, StoredRecord } from "./contract/store.ts";
import { localStrategy, sharedStrategy } from "./retention/strategies.ts";
import { OCCURRENCE_BYTES } from "./watches/watch_trees.ts";
import { WatchRegistry } from "./watches/watch_registry.ts";
import { Scheduler } from "./watches/scheduler.ts";
import { EMPTY_RECEIPT, LACKING_TAGS, sumOf } from "./writes/receipts.ts";
import { StreamBook } from "./writes/stream_book.ts";
import { WriteQueue } from "./writes/write_queue.ts";

// A server subscribes once the store is open, and should still hear what happened until then.
const REPLAYED_NOTICES = 20;

export interface EngineParts {
  readonly store: Store;
  readonly limits: Limits;
  readonly retention: RetentionPolicy;
  readonly aliases: Aliases;
  /** The normal name that some text would be, if it can be one. */
  readonly nameIn: (text: string) => string | undefined;
  /** Whether destinations may be shown the subjects in a chain. */
  readonly sendsSubjects: boolean;
  /** Whether this engine keeps the trees of a watch. */
  tracks(id: string): boolean;
}

/**
 * The working part of a monitor; its input has been checked. Writes queue up for the store, and the
 * store reports each one back, also those of other nodes. The log and the watches change only on
 * such a report, so they never hold anything that a restart would lose.
 */
export class Engine {
  readonly log: LiveLog;
  readonly scheduler: Scheduler;
  readonly updates: Updates;
  /** The connectors' checkpoints, by the hashes of their keys. */
  readonly checkpoints: Map<string, unknown> = new Map();
  readonly notices: ReplaySubject<Notice> = new ReplaySubject(REPLAYED_NOTICES);
  readonly retention: Retention;
  readonly watches: WatchRegistry;
  readonly alerts: Alerts;
  readonly eraser: Eraser;
  readonly streams: StreamBook;
  readonly loads: LoadBook;
  readonly #writes: WriteQueue;
  readonly #memory: MemoryGuard;
  #totals = EMPTY_RECEIPT;
  #isOpen = false;

  constructor(private readonly parts: EngineParts) {
    const { store, limits, aliases, tracks, retention: { isStrict } } = parts;
    const notify = (notice: Notice) => this.notices.next(notice);
    const memory = this.#memory = new MemoryGuard(limits.memoryBytes, {
      notify,
      peak: () => this.#peakBytes,
      relieved: () => {
        scheduler.retryHalted();
        scheduler.repairSoon();
      },
    });
    const log = this.log = new LiveLog(new Cache(memory.caches));
    const scheduler = this.scheduler = new Scheduler({ log, limits, memory, notify });
    const save = (make: () => readonly StoredRecord[]) => this.#saveRecords(make);
    const loads = this.loads = new LoadBook({ log, save, nameOf: parts.nameIn });
    const writes = this.#writes = new WriteQueue(store, {
      log: () => log.current,
      admit: () => memory.refuseIfShort(),
      recordsBefore: (batches) => loads.recordsBefore(batches),
      written: () => scheduler.repairNow(),
    });
    const watches = this.watches = new WatchRegistry({
      ...{ store, writes, log, scheduler, limits, memory, tracks, notify },
      changed: (id) => {
        alerts.redefine(id);
        if (this.#isOpen) scheduler.repairSoon();
      },
      released: (): void => retention.release(),
      earliestStart: (): number => retention.horizonOfNewWatch,
    });
    const { definitions } = watches;
    const strategyFor = store.shared ? sharedStrategy : localStrategy;
    const strategy = strategyFor({ store, writes, log, definitions }, isStrict);
    const retention = new Retention(parts.retention, {
      thinned: () => this.eraser.afterThinning(),
      ...{ strategy, log, scheduler, memory, notify },
      searched: (): Promise<unknown> => alerts.searched(),
    });
    const alerts = this.alerts = new Alerts({
      ...{ store, log, definitions, scheduler, aliases, limits, tracks, notify },
      save: (make) => this.#saveRecords(() => recordsOf(ALERT, make())),
      saveMarks: (make) => this.#saveRecords(make),
      erased: log.current.erased,
      sendsSubjects: parts.sendsSubjects,
      scrub: () => writes.run(async () => await store.scrub?.()).catch(() => {}),
      strictHorizon: () => isStrict ? log.current.horizon : -Infinity,
    });
    this.retention = retention;
    this.eraser = new Eraser({
      loads,
      store,
      writes,
      log,
      scheduler,
      retention,
      watches,
      alerts,
      notify,
    });
    this.streams = new StreamBook(store, writes);
    this.updates = new Updates(scheduler);
  }

  /** Reads the store back. The watches then catch up in the background. */
  async open(): Promise<void> {
    const { log, scheduler, retention, parts: { store } } = this;
    log.current.trustsIds = !store.shared;
    await store.open({
      events: (events, revision) => this.#add(events, revision),
      watch: (id, watch) => this.watches.heard(id, watch),
      record: (record) => this.#hear(record),
      horizon: (time) => this.watches.heardHorizon(time),
      horizonAtStart: (stored) => retention.horizonAtStart(stored),
      firstArrival: (event) => log.current.firstArrival(event),
    });
    log.current.trustsIds = false;
    await retention.open();
    this.#isOpen = true;
    this.#warnOfOutliers();
    this.#memory.start();
    this.alerts.start();
    scheduler.repairSoon();
  }

  /** Stores the events that are new, all or none. */
  async append(events: readonly StoredEvent[], skipExpired: boolean): Promise<Receipt> {
    const { queuedEvents } = this.parts.limits;
    if (this.#writes.queued >= queuedEvents) {
      const limit = `the limit "queuedEvents" (${queuedEvents})`;
      throw new MonitorError("unavailable", `Events wait to be stored up to ${limit}; try again`);
    }
    const receipt = await this.#writes.append(events, skipExpired);
    if (receipt.lackingTags && !this.#totals.lackingTags) {
      this.notices.next({ level: "warning", kind: "lacking-tags", message: LACKING_TAGS });
    }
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
    const { log, scheduler } = this;
    const { erasures } = log.current;
    const watch = scheduler.get(question.id)!;
    if (!("wait" in question.query && question.query.wait === false)) scheduler.hurry(watch);
    const answer = await ask(watch, question);
    return log.current.erasures === erasures ? answer : undefined;
  }

  saveCheckpoint(key: string, value: unknown): Promise<void> {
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
    const { log: { current: log }, scheduler: { occurrences } } = this;
    const { trafficEnd } = log;
    const watches = this.scheduler.all();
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
      watches: this.watches.definitions.size,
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
    this.scheduler.close();
    this.notices.complete();
    await this.parts.store.close();
  }

  // Thinning copies the whole log, and growing copies parts of it, so room must be left for that.
  get #peakBytes(): number {
    const { log: { current: log }, scheduler: { occurrences } } = this;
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
    const log = this.log.current;
    const [firstSerial, outliers] = [log.edges.length, this.#isOpen ? log.outliers : 0];
    const receipt = log.add(events);
    log.revision = revision;
    this.scheduler.route(firstSerial);
    if (!this.#isOpen) return receipt;
    if (log.outliers > outliers) this.#warnOfOutliers();
    this.alerts.heardEvents();
    this.scheduler.repairSoon();
    return receipt;
  }

  #warnOfOutliers(): void {
    const { outliers, newest } = this.log.current;
    if (outliers === 0) return;
    const message = `Holding ${counted(outliers, "event")} from over a day ahead of both the ` +
      `clock and the traffic, the last at ${newest}. Check the senders' clocks and time units; ` +
      'the limit "secondsAhead" refuses such events';
    this.notices.next({ level: "warning", kind: "outlier", message });
  }

  #hear({ kind, key, value, revision }: StoredRecord): void {
    if (kind === TOMBSTONE) this.eraser.apply(key);
    else if (kind === ALERT) this.alerts.heard(key, value);
    else if (kind === HANDLED) this.alerts.marks.heard(key, value);
    else if (kind === LOAD) this.loads.heard(key, value);
    else if (kind === TAKEN_BACK && Array.isArray(value)) this.eraser.applyTakingBack(value);
    else if (kind === STREAM) this.streams.heard({ kind, key, value, revision });
    else if (kind === FOLLOW) this.checkpoints.set(key, value);
  }
}
