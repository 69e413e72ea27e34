import { setTimeout as delay } from "node:timers/promises";
import type { Msg, NatsConnection, Subscription } from "../../deps/nats.ts";
import {
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  jetstreamManager,
  type StreamConfig,
} from "../../deps/nats_jetstream.ts";
import { Subject } from "../../deps/rxjs.ts";
import { closed, MonitorError } from "../contract/monitor_error.ts";
import { connectionOptions } from "./connection_options.ts";
import { guardedConnect } from "./guarded_connect.ts";
import { type Names, namesFor } from "./names.ts";
import type { NatsOptions } from "./options.ts";

const REQUEST_MS = 2000;
// The error code that a cluster gives while its servers are still finding each other.
const NO_PEERS = 10005;
// The account's limit, the server's, and the stream's.
const NO_ROOM = [10002, 10023, 10077];
const MAX_BYTES_REQUIRED = 10113;
// The message, or its whole block, has gone already. The latter shares its code with real failures.
const ALREADY_DELETED = /^sequence \d+ not found|^no message found/;
const REQUESTS_AT_ONCE = 256;
const RETRY_MS = 200;
// Headers count towards the server's limit on a message.
const HEADER_BYTES = 512;
// A stream's own limit may be small, so it is charged only what our headers can take.
const OWN_HEADER_BYTES = 96;

/** How long a request is tried again while JetStream does not answer, in milliseconds. */
export const PATIENCE = { read: 3000, write: 6000, start: 20_000 } as const;

/** The refusal of a write for which JetStream has no room. */
export class StorageFull extends MonitorError {
  constructor(reason: string, cause?: unknown) {
    const remedy = "Give it more room, or let retention free some with a shorter period";
    super("unavailable", `NATS JetStream's storage is full (${reason}). ${remedy}`, { cause });
  }
}

/** A connection to NATS that comes back by itself, and refuses at once while it is down. */
export class Link {
  /** Emits when the connection is lost, and with it whatever was on its way. */
  readonly drops: Subject<void> = new Subject();
  readonly jetstream: JetStreamClient;
  #isUp = true;
  #maxPayload: number;

  private constructor(
    readonly connection: NatsConnection,
    readonly manager: JetStreamManager,
    readonly names: Names,
  ) {
    this.jetstream = manager.jetstream();
    this.#maxPayload = connection.info!.max_payload;
    this.#followStatus();
  }

  static async open(options: NatsOptions): Promise<Link> {
    const names = namesFor(options.prefix);
    const settings = connectionOptions(options);
    const connection = await guardedConnect(settings).catch((cause) => {
      const remedy = "Check that it is running, and the credentials and certificates";
      const reason = cause?.message || "it closed the connection";
      throw unavailable(
        `Cannot connect to NATS at ${settings.servers}: ${reason}. ${remedy}`,
        cause,
      );
    });
    // The two packages are released apart, and may each bring their own version of this type.
    const same = connection as unknown as Parameters<typeof jetstreamManager>[0];
    const manager = await jetstreamManager(same, { timeout: REQUEST_MS, checkAPI: false });
    return new Link(connection, manager, names);
  }

  /** How many bytes the body of one message may have. */
  get room(): number {
    return this.#maxPayload - HEADER_BYTES;
  }

  /** How many bytes the body of one message may have in a stream with these settings. */
  roomIn({ max_msg_size: most }: StreamConfig): number {
    return Math.min(this.room, most > 0 ? most - OWN_HEADER_BYTES : Infinity);
  }

  /** Why nothing can be sent now, if so. */
  get outage(): MonitorError | undefined {
    if (this.connection.isClosed()) return closed();
    return this.#isUp ? undefined : unavailable("NATS is unreachable; try again when it is back");
  }

  /** Makes a request of JetStream that is safe to repeat. Every failure is `unavailable`. */
  async ask<T>(request: () => Promise<T>, patience: number = PATIENCE.read): Promise<T> {
    for (const deadline = performance.now() + patience;; await delay(RETRY_MS)) {
      if (this.outage !== undefined) throw this.outage;
      try {
        return await request();
      } catch (error) {
        if (isPassing(error) && performance.now() < deadline) continue;
        throw this.outage ?? explain(error);
      }
    }
  }

  /** What the account stores with so many replicas, and may store. Not every user may ask. */
  async accountUse(replicas: number): Promise<{ storage: number; limit: number } | undefined> {
    const account = await this.manager.getAccountInfo().catch(() => undefined);
    const tier = account?.tiers?.[`R${replicas}` as "R1"] ?? account;
    return tier && { storage: tier.storage, limit: tier.limits.max_storage };
  }

  /** Deletes messages from a stream, unless they are gone. */
  deleteMessages(stream: string, seqs: readonly number[]): Promise<void> {
    const remove = (seq: number) =>
      this.manager.streams.deleteMessage(stream, seq, false).catch((error) => {
        if (!ALREADY_DELETED.test(error.message)) throw error;
      });
    return inWindows(seqs, (seq) => this.ask(() => remove(seq)));
  }

  /** Hears the messages on a subject. Of the listeners in one `queue`, only one hears each. */
  listen(subject: string, hear: (message: Msg) => void, queue?: string): Subscription {
    const callback = (error: Error | null, message: Msg) => {
      if (error === null) hear(message);
    };
    return this.connection.subscribe(subject, { queue, callback });
  }

  async close(): Promise<void> {
    await this.connection.close();
    this.drops.complete();
  }

  async #followStatus(): Promise<void> {
    for await (const { type } of this.connection.status()) {
      if (type !== "disconnect" && type !== "reconnect") continue;
      this.#isUp = type === "reconnect";
      this.#maxPayload = this.connection.info?.max_payload ?? this.#maxPayload;
      if (!this.#isUp) this.drops.next();
    }
  }
}

/** A refusal that tells the caller to try again later. */
export function unavailable(message: string, cause?: unknown): MonitorError {
  return new MonitorError("unavailable", message, { cause });
}

/** Makes a request for each item, many at a time. */
export async function inWindows<Item>(
  items: readonly Item[],
  request: (item: Item) => Promise<unknown>,
): Promise<void> {
  for (let start = 0; start < items.length; start += REQUESTS_AT_ONCE) {
    await Promise.all(items.slice(start, start + REQUESTS_AT_ONCE).map(request));
  }
}

function isPassing(error: unknown): boolean {
  if (!(error instanceof JetStreamApiError)) return true;
  return !NO_ROOM.includes(error.code) && (error.status >= 503 || error.code === NO_PEERS);
}

function explain(error: unknown): MonitorError {
  const { message } = error as Error;
  if (!(error instanceof JetStreamApiError)) {
    return unavailable(`NATS JetStream does not answer (${message}); check its servers`, error);
  }
  if (NO_ROOM.includes(error.code)) return new StorageFull(message, error);
  const remedy = error.code === MAX_BYTES_REQUIRED
    ? '. Say how much it may store, as in --nats-max-bytes 10GB, or with the option "maxBytes"'
    : "";
  return unavailable(`NATS JetStream refuses: ${message}${remedy}`, error);
}
