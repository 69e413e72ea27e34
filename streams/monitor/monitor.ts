import type { NamedEdge, Vertex } from "../../lib/edge.ts";
import { defer, filter, type Observable, switchMap } from "../deps/rxjs.ts";
import type {
  CascadeReport,
  Change,
  CommonOriginsReport,
  GatekeepersReport,
  OriginsReport,
  SavedWatch,
  Snapshot,
  Status,
  TopicList,
  Update,
  VertexReport,
  WatchInfo,
} from "./contract/answers.ts";
import type { Alert, AlertList, AlertListOptions } from "./contract/alert.ts";
import type { Alerts } from "./alerts/alerts.ts";
import type { Engine } from "./engine.ts";
import type { Erasure } from "./erasure/eraser.ts";
import type { Intake } from "./intake/intake.ts";
import type { Connector } from "./contract/connector.ts";
import type { LoadBook } from "./loads/load_book.ts";
import type { Limits } from "./contract/limits.ts";
import { busiestVertices, type VertexList } from "./log/busiest_vertices.ts";
import { heldEvents } from "./log/held_events.ts";
import { closed, type MonitorError, noSuchWatch } from "./contract/monitor_error.ts";
import type { Notice } from "./contract/notices.ts";
import { checkOptions } from "./intake/option_names.ts";
import { QueryIntake, type SummaryOptions, type WatchReadOptions } from "./intake/query_intake.ts";
import { readCascade, readTopics } from "./questions/cascades.ts";
import { readCommonOrigins, readOrigins } from "./questions/origins.ts";
import { readWarnings } from "./questions/warnings.ts";
import type { Outline } from "./questions/outline.ts";
import { type Overview, readOverview } from "./questions/overview.ts";
import type { Answer, Question, QuestionKind } from "./questions/questions.ts";
import type {
  EventsOptions,
  FeedOptions,
  GatekeepersOptions,
  HoldersOptions,
  IngestOptions,
  Message,
  MonitorOptions,
  OriginsOptions,
  Sighted,
  SnapshotOptions,
  TopicListOptions,
  VertexOptions,
  VerticesOptions,
  WatchOptions,
  WatchSpec,
} from "./contract/requests.ts";
import { needsTags } from "./watches/definitions.ts";
import { refuseUnknownTopic } from "./watches/unknown_names.ts";
import { refuseUnkept, tagWarnings } from "./questions/kept_tags.ts";
import { setUp } from "./setup.ts";
import type { Backup, Receipt, Removal, StoredEvent } from "./contract/store.ts";
import { DuplicateFilter } from "./writes/duplicate_filter.ts";
import { Feeds, type MessageStream } from "./feeds/feed.ts";
import { LogPieces } from "./feeds/log_pieces.ts";
import type { LoadOptions } from "./feeds/feed_sink.ts";

/**
 * Keeps watches exact over events that come in any order, and more than once. Once an event is
 * acknowledged, later answers include it, just as a batch query over the same events would. Times
 * are seconds, and names are normalised as the readers do. A refusal is a {@link MonitorError}.
 */
export class Monitor {
  /** Resolves once the store has been read back. Methods wait for it by themselves. */
  readonly ready: Promise<void>;
  /** @internal The limits in force. */
  readonly limits: Limits;
  /** @internal The zone of dates that name none. */
  readonly timezone: string;
  /** @internal The country of national phone numbers. */
  readonly region: string | undefined;
  /** @internal Turns messages and edges into events, for `append` and `sift`. */
  readonly intake: Intake;
  /** @internal Stores the logs that come in pieces. */
  readonly pieces: LogPieces;
  readonly #queries: QueryIntake;
  readonly #engine: Engine;
  readonly #feeds: Feeds;
  #closing: Promise<void> | undefined;

  /** Starts a monitor, in memory unless it is given a store. */
  constructor(options: MonitorOptions = {}) {
    const { limits, intake, engine } = setUp(options, (id) => this.tracks(id));
    [this.limits, this.intake, this.#engine] = [limits, intake, engine];
    this.#queries = new QueryIntake(limits, intake);
    this.timezone = options.timezone ?? "UTC";
    this.region = options.region;
    // A turn later, so that a subclass is whole before the store tells of its watches.
    this.ready = Promise.resolve().then(() => this.#engine.open());
    this.ready.catch(() => {});
    this.#feeds = new Feeds({ engine, intake, limits, ready: this.ready });
    this.pieces = new LogPieces({ engine, intake, limits, ready: this.ready });
  }

  /** Stores messages, all or none. Resolves once they are durable. */
  async ingest(
    messages: Message | readonly Message[],
    options: IngestOptions = {},
  ): Promise<Receipt> {
    checkOptions("ingest", options);
    return await this.append(this.intake.request(messages, options.timeUnit), options.skipExpired);
  }

  /** @internal Stores events that come from the intake, all or none. */
  async append(events: StoredEvent[], skipExpired = false): Promise<Receipt> {
    return (await this.#open()).append(events, skipExpired);
  }

  /** @internal Which events `append` would store now, and why not the others. */
  async sift(
    events: StoredEvent[],
    skipExpired: boolean,
  ): Promise<{ fresh: StoredEvent[]; skipped: Receipt }> {
    const { log } = await this.#synced();
    return new DuplicateFilter(log.current, () => {}).sift(events, skipExpired, false);
  }

  /** Stores a stream's messages as they come. Resolves when it ends and the watches have them. */
  async feed(stream: MessageStream, options: FeedOptions = {}): Promise<Receipt> {
    checkOptions("feed", options);
    return await this.load(stream, { timeUnit: options.timeUnit, resumable: options.resumable });
  }

  /** @internal `feed`, also for a connector, and with the options that a server needs. */
  async load(input: MessageStream | Connector, options: LoadOptions): Promise<Receipt> {
    if (this.#closing !== undefined) throw closed();
    return await this.#feeds.run(input, options);
  }

  /** Adds or replaces a watch, which catches up on history. `created` says that the id is new. */
  async watch(id: string, spec: WatchSpec, options: WatchOptions = {}): Promise<SavedWatch> {
    checkOptions("watch", options);
    const watch = this.#queries.watch(id, spec);
    const { watches } = await (needsTags(watch) ? this.#tagged(watch) : this.#open());
    const saved = await watches.save(id, watch, options);
    const warnings = await this.warnOfSlips(saved);
    return warnings.length === 0 ? saved : { ...saved, warnings };
  }

  /** @internal Tells the operator what looks like a slip in a watch, and gives it in full. */
  async warnOfSlips(watch: WatchInfo): Promise<readonly string[]> {
    const { log, notices } = this.#engine;
    const { full, logged } = await log.read((log) => readWarnings(log, watch));
    const ofTags = tagWarnings(watch, this.intake.tags, log.current.tags);
    for (const message of [...ofTags, ...logged]) {
      notices.next({ level: "warning", kind: "watch-slip", message, watch: watch.id });
    }
    return [...ofTags, ...full];
  }

  /** Removes a watch, and says whether there was one. */
  async unwatch(id: string): Promise<boolean> {
    return (await this.#open()).watches.remove(id);
  }

  /** The watches, by id. */
  async watches(): Promise<WatchInfo[]> {
    return (await this.#synced()).watches.list();
  }

  /** A page of a watch's foremost arrivals. */
  async snapshot(id: string, options: SnapshotOptions = {}): Promise<Snapshot> {
    return await this.ask({ id, kind: "snapshot", query: this.#queries.read("snapshot", options) });
  }

  /** How a watch reaches one vertex: its intervals, and its best chains. */
  async vertex(id: string, vertex: Vertex, options: VertexOptions = {}): Promise<VertexReport> {
    const name = this.intake.name(vertex, "the vertex");
    const query = { ...this.#queries.read("vertex", options), vertex: name };
    return await this.ask({ id, kind: "vertex", query });
  }

  /** Whom a watch's chains have to go through. It makes one pass over the held events. */
  async gatekeepers(id: string, options: GatekeepersOptions = {}): Promise<GatekeepersReport> {
    const query = this.#queries.read("gatekeepers", options);
    return await this.ask({ id, kind: "gatekeepers", query });
  }

  /** @internal A watch's spread, thinned for the dashboard to draw. */
  async outline(id: string, options: WatchReadOptions = {}): Promise<Outline> {
    return await this.ask({ id, kind: "outline", query: this.#queries.read("outline", options) });
  }

  /** @internal All that a report says of a watch. */
  async summary(id: string, options: SummaryOptions = {}): Promise<Answer<"summary">> {
    return await this.ask({ id, kind: "summary", query: this.#queries.summary(options) });
  }

  /** @internal What is held, for the dashboard's first screen. */
  async overview(): Promise<Overview> {
    return await readOverview((await this.#synced()).log);
  }

  /** Who could have reached a vertex, and how late they could have left. It needs no watch. */
  async origins(vertex: Vertex, options: OriginsOptions = {}): Promise<OriginsReport> {
    checkOptions("origins", options);
    const rules = this.#queries.rules(this.intake.name(vertex, "the vertex"), options);
    return await (await this.#syncedFor(rules)).log.read((log) => readOrigins(log, rules, options));
  }

  /** Who could have told all of these people, each by their own time. It needs no watch. */
  async commonOrigins(
    targets: Sighted | readonly Sighted[],
    options: OriginsOptions = {},
  ): Promise<CommonOriginsReport> {
    checkOptions("origins", options);
    const search = this.#queries.sightings(targets, options);
    return (await this.#syncedFor(search.rules)).log.read((log) =>
      readCommonOrigins(log, search, options)
    );
  }

  /** A page of those who had the news, each with whom they had it from. It needs no watch. */
  async cascade(options: HoldersOptions = {}): Promise<CascadeReport> {
    const query = this.#queries.cascade(options);
    return await (await this.#syncedFor(query)).log.read((log) => readCascade(log, query, options));
  }

  /** A page of the held tags, those that are being passed on fastest first. */
  async topics(options: TopicListOptions = {}): Promise<TopicList> {
    const query = this.#queries.topics(options);
    return await readTopics((await this.#tagged(query)).log, query, options);
  }

  /** A page of the names that the held events mention, busiest first. */
  async vertices(options: VerticesOptions = {}): Promise<VertexList> {
    checkOptions("vertices", options);
    return await (await this.#synced()).log.read((log) => busiestVertices(log, options));
  }

  /** The events that are held when the iteration begins, in order of arrival. */
  async *events(options: EventsOptions = {}): AsyncIterable<NamedEdge> {
    for await (const batch of await this.eventBatches(options)) {
      const { current: log, current: { erasures } } = this.#engine.log;
      for (const edge of batch) {
        if (log.erasures === erasures || !log.isErased({ ...edge, key: edge.id })) yield edge;
      }
    }
  }

  /** @internal `events`, in arrays. A refusal comes before any of them is asked for. */
  async eventBatches(options: EventsOptions = {}): Promise<AsyncIterable<NamedEdge[]>> {
    checkOptions("events", options);
    const window = this.#queries.window(options);
    const { log } = await this.#syncedFor(window);
    await log.read((log) => refuseUnknownTopic(log, window.about));
    return heldEvents(log.current, window);
  }

  /** A copy of the SQLite file as it is now. Writes go on while it is read. */
  async backup(): Promise<Backup> {
    return (await this.#open()).backup();
  }

  /** Deletes every event with a message id, and never takes one with that id again. */
  async deleteMessage(id: string | number): Promise<Erasure> {
    const key = this.intake.givenId(id);
    return await this.#remove({ id: key });
  }

  /** Erases a vertex from events, watches and alerts, and never takes an event with it again. */
  async erase(vertex: Vertex): Promise<Erasure> {
    const vertices = this.intake.aliases.namesOf(this.intake.name(vertex, "the vertex"));
    return await this.#remove({ vertices });
  }

  /** @internal The recorded loads, with all that any node has acknowledged. */
  async loads(): Promise<LoadBook> {
    return (await this.#synced()).loads;
  }

  /** @internal Takes loads back, all or none. Gives how many events only they had brought. */
  async takeBack(loads: readonly string[]): Promise<number> {
    return (await (await this.#open()).eraser.remove({ loads })).deleted;
  }

  /** @internal What the operator should hear of. It begins with the last few from before. */
  get notices(): Observable<Notice> {
    return this.#engine.notices.asObservable();
  }

  /** The changes of one watch, or of all, from now on. Completes when the monitor closes. */
  changes(id?: string): Observable<Change> {
    return this.#engine.scheduler.changes.pipe(filter((one) => (id ?? one.id) === one.id));
  }

  /**
   * A watch's snapshot and then its changes, with no gap between, until it is removed. Given the
   * `id` of the last update seen, it resumes from there if it can.
   */
  updates(id: string, lastId?: string): Observable<Update> {
    return defer(() => this.#synced()).pipe(switchMap(({ scheduler, updates }) => {
      if (scheduler.get(id) === undefined) throw this.#missing(id);
      return updates.follow(id, lastId);
    }));
  }

  /** The alerts of one watch, or of all, from now on. Completes when the monitor closes. */
  alerts(id?: string): Observable<Alert> {
    return this.#engine.alerts.raised(id);
  }

  /** A page of the stored alerts, each with how far its delivery has got. */
  async listAlerts(options: AlertListOptions = {}): Promise<AlertList> {
    checkOptions("listAlerts", options);
    return (await this.#synced()).alerts.list(options);
  }

  /** Marks a stored alert as dealt with, or with `false` as open again. */
  async markHandled(id: string, isHandled = true): Promise<void> {
    await (await this.#synced()).alerts.markHandled(id, isHandled);
  }

  /** @internal What `remember` stored under a key. */
  async recall(key: string): Promise<unknown> {
    return (await this.#synced()).checkpoints.get(key);
  }

  /** @internal Stores plain JSON that names nobody, for the next start. */
  async remember(key: string, value: unknown): Promise<void> {
    await (await this.#open()).saveCheckpoint(key, value);
  }

  /** @internal Where alerts go, and how that is going. */
  get delivery(): Pick<Alerts, "deliverTo" | "outboxes" | "roomUsed" | "open"> {
    return this.#engine.alerts;
  }

  /** Counts, lag and any trouble with the store or a live input. It never waits. */
  status(): Status {
    const inputs = [...this.#feeds.inputs.list(), ...this.pieces.list()];
    return { ...this.#engine.status(), ...inputs.length > 0 && { inputs } };
  }

  /** Stops the feeds, stores what was taken, ends all streams and closes the store. */
  close(): Promise<void> {
    return this.#closing ??= Promise.all([this.#feeds.stop(), this.pieces.stop()]).then(() =>
      this.#engine.close()
    );
  }

  /** Closes it at the end of an `await using` block. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal Whether this monitor keeps the trees of a watch. */
  protected tracks(_id: string): boolean {
    return true;
  }

  /** @internal Answers a question about a watch that is tracked here. */
  protected async ask<Kind extends QuestionKind>(question: Question<Kind>): Promise<Answer<Kind>> {
    const engine = await this.#synced();
    if (engine.scheduler.get(question.id) === undefined) throw this.#missing(question.id);
    return await engine.ask(question) ?? await this.ask(question);
  }

  async #remove(removal: Removal): Promise<Erasure> {
    const erasure = await (await this.#open()).eraser.remove(removal);
    await this.pieces.forget();
    return erasure;
  }

  async #open(): Promise<Engine> {
    if (this.#closing !== undefined) throw closed();
    await this.ready;
    return this.#engine;
  }

  async #synced(): Promise<Engine> {
    await (await this.#open()).sync();
    return this.#engine;
  }

  #syncedFor({ about }: { about: readonly string[] }): Promise<Engine> {
    return about.length > 0 ? this.#tagged({ about }) : this.#synced();
  }

  async #tagged({ about = [] }: { about?: readonly string[] }): Promise<Engine> {
    const engine = await this.#synced();
    refuseUnkept(about, this.intake.tags, engine.log.current.tags);
    return engine;
  }

  // Closing ends every watch, perhaps while a question is on its way.
  #missing(id: string): MonitorError {
    return this.#closing === undefined ? noSuchWatch(id) : closed();
  }
}
