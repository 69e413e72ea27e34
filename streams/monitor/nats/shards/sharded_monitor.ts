import { setTimeout as delay } from "node:timers/promises";
import { show } from "../../../../lib/edge.ts";
import {
  catchError,
  defer,
  filter,
  finalize,
  from,
  interval,
  lastValueFrom,
  merge,
  type Observable,
  of,
  ReplaySubject,
  retry,
  takeUntil,
  tap,
  throwIfEmpty,
} from "../../../deps/rxjs.ts";
import type { AlertList, AlertListOptions } from "../../contract/alert.ts";
import type { Change, Status, Update } from "../../contract/answers.ts";
import { Monitor } from "../../monitor.ts";
import { closed, MonitorError, noSuchWatch } from "../../contract/monitor_error.ts";
import type { Answer, Question, QuestionKind } from "../../questions/questions.ts";
import type { MonitorOptions } from "../../contract/requests.ts";
import { clientLeft, forClient, presentClient } from "../../resources/reading.ts";
import { type Link, unavailable } from "../link.ts";
import type { JetStreamStore } from "../store/jetstream_store.ts";
import { OwnerLost, placeCall } from "./caller.ts";
import { type Call, callFor, SILENCE_MS, subjectOf, UNKNOWN_CALL } from "./protocol.ts";
import { Roster } from "./roster.ts";
import type { Shard } from "./shard.ts";
import { CallServer } from "./call_server.ts";

const LEAVING_CHECK_MS = 200;

const ASK_AGAIN_MS = 20;

export interface Node {
  readonly link: Link;
  readonly store: JetStreamStore;
  readonly shard: Shard;
}

/** A monitor that tracks one share of the watches, and passes the rest on to their owners. */
export class ShardedMonitor extends Monitor {
  readonly #node: Node;
  readonly #roster: Roster;
  readonly #leaving = new ReplaySubject<void>(1);
  #callServer: CallServer | undefined;

  /** Starts a node, which takes no calls before it has joined. */
  constructor(node: Node, options: MonitorOptions) {
    super({ ...options, store: node.store });
    this.#node = node;
    const isReady = () => this.#callServer !== undefined && node.store.failure === undefined;
    this.#roster = new Roster(node.link, node.shard, isReady);
    node.store.leads = () => this.#roster.leads;
  }

  /** Reads the store back, and then takes other nodes' calls. */
  async join(): Promise<void> {
    const { link, shard } = this.#node;
    await this.ready;
    const subject = subjectOf(link.names, shard);
    this.#callServer = new CallServer(link, { subject, answer: (call) => this.#answer(call) });
    this.#roster.announce();
    await link.ask(() => link.connection.flush());
  }

  // No stand-in takes these over: it could not tell which changes were missed in between.
  override changes(id?: string): Observable<Change> {
    const { shard } = this.#node;
    const changesOn = (owner: Shard) =>
      owner.index === shard.index
        ? super.changes(id)
        : this.#call<Change>(owner, { method: "changes", id }).pipe(this.#explain(owner));
    return merge(...(id === undefined ? shard.all() : [shard.ownerOf(id)]).map(changesOn));
  }

  override updates(id: string, lastId?: string): Observable<Update> {
    if (this.tracks(id)) return super.updates(id, lastId);
    return defer(() => {
      let seen = lastId;
      const updates = this.#callOwner<Update>(id, () => ({ method: "updates", id, lastId: seen }));
      return updates.pipe(tap((update) => seen = update.id));
    });
  }

  override async listAlerts(options: AlertListOptions = {}): Promise<AlertList> {
    const stored = await super.listAlerts(options);
    if (options.wait === false) return stored;
    const watches = (await this.watches())
      .filter(({ id, alerts }) => alerts !== undefined && (options.watch ?? id) === id);
    const oneOfEachShard = new Map(
      watches.map(({ id }) => [this.#node.shard.ownerOf(id).index, id]),
    );
    await Promise.all(oneOfEachShard.values().map((id) => this.#haveAlertsStored(id)));
    return await super.listAlerts({ ...options, wait: false });
  }

  override status(): Status {
    const status = super.status();
    const trouble = status.trouble ?? this.#roster.disagreement ?? null;
    return { ...status, trouble, malformed: this.#node.store.malformed };
  }

  override close(): Promise<void> {
    this.#callServer?.close();
    this.#roster.close();
    this.#leaving.next();
    return super.close();
  }

  protected override tracks(id: string): boolean {
    const { shard } = this.#node;
    return shard.ownerOf(id).index === shard.index;
  }

  protected override ask<Kind extends QuestionKind>(
    question: Question<Kind>,
  ): Promise<Answer<Kind>> {
    if (this.tracks(question.id)) return super.ask(question);
    const answers = this.#callOwner<Answer<Kind>>(question.id, () => callFor(question));
    const hasLeft = presentClient();
    const left = interval(LEAVING_CHECK_MS).pipe(filter(hasLeft));
    const unanswered = () => hasLeft() ? clientLeft() : closed();
    return lastValueFrom(answers.pipe(takeUntil(left), throwIfEmpty(unanswered)));
  }

  #answer(call: Call): Observable<unknown> {
    const isQuestion = call.method === "ask" || call.method === "ask-2";
    if (isQuestion) {
      let hasHungUp = false;
      return defer(() => forClient(() => hasHungUp, () => super.ask(call.question)))
        .pipe(finalize(() => hasHungUp = true));
    }
    if (call.method === "updates") return super.updates(call.id, call.lastId);
    if (call.method === "changes") return super.changes(call.id);
    if (call.method === "store-alerts") return from(this.#storeAlerts());
    throw new MonitorError("unavailable", UNKNOWN_CALL);
  }

  async #storeAlerts(): Promise<boolean> {
    if (!this.#roster.leads) return false;
    await super.listAlerts({ limit: 1 });
    return this.#roster.leads;
  }

  // A call goes to any node of the watch's shard, so it is repeated until it finds the one that
  // leads. A stand-in does so only once the last leader has been silent for long enough.
  async #haveAlertsStored(id: string): Promise<void> {
    const ask = () =>
      lastValueFrom(
        this.#callOwner<boolean>(id, () => ({ method: "store-alerts" })).pipe(throwIfEmpty(closed)),
      ).catch(unlessOlderOwner);
    const deadline = performance.now() + 2 * SILENCE_MS;
    while (!(this.tracks(id) && await this.#storeAlerts()) && !await ask()) {
      if (performance.now() > deadline) {
        throw unavailable(`No node is ready to raise the alerts of ${show(id)}; try again`);
      }
      await delay(ASK_AGAIN_MS);
    }
  }

  // If the owner is lost, the call is made again, and the queue group finds a stand-in.
  #callOwner<Value>(id: string, call: () => Call): Observable<Value> {
    const owner = this.#node.shard.ownerOf(id);
    const atOnce = (error: unknown) => {
      if (error instanceof OwnerLost && !error.isVacant) return of(0);
      throw error;
    };
    return defer(() => this.#call<Value>(owner, call())).pipe(
      retry({ count: 2, delay: atOnce, resetOnSuccess: true }),
      this.#explain(owner, id),
    );
  }

  #call<Value>(owner: Shard, call: Call): Observable<Value> {
    const { link } = this.#node;
    const subject = subjectOf(link.names, owner);
    return placeCall<Value>(link, { subject, call }).pipe(takeUntil(this.#leaving));
  }

  #explain<Value>(owner: Shard, id?: string) {
    return catchError<Value, Promise<never>>(async (error) => {
      if (!(error instanceof OwnerLost)) throw error;
      const isKnown = id === undefined || (await this.watches()).some((watch) => watch.id === id);
      if (!isKnown) throw noSuchWatch(id);
      const watch = id === undefined ? "" : `, which has the watch ${show(id)}`;
      const remedy = this.#roster.disagreement ?? `Start a node with --shard ${owner}`;
      throw unavailable(`No node answers for shard ${owner}${watch}. ${remedy}`, error.cause);
    });
  }
}

// An older owner cannot be waited for, and the list must not fail while nodes are being upgraded.
function unlessOlderOwner(error: Error): true {
  if (error.message !== UNKNOWN_CALL) throw error;
  return true;
}
