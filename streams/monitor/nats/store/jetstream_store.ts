import { randomUUID } from "node:crypto";
import type {
  Receipt,
  Removal,
  Store,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../../contract/store.ts";
import { type Link, PATIENCE, StorageFull, unavailable } from "../link.ts";
import { Bucket } from "./bucket.ts";
import {
  type BucketEntry,
  formatOf,
  NEWEST_FENCE,
  recordEntry,
  watchEntry,
} from "./bucket_entries.ts";
import { EventStream } from "./event_stream.ts";
import { FIRST_FORMAT, FORMAT, NEWEST_FORMAT } from "./format.ts";
import { eventMessages, markerMessage } from "./log_records.ts";
import { obstacleInBucket, obstacleInStream } from "./obstacles.ts";
import { PeriodicCheck } from "./periodic_check.ts";
import { provision, type Provisions } from "./provision.ts";
import { Pruner } from "./pruner.ts";
import { StorageGauge } from "./storage_gauge.ts";

const CHECK_MS = 2000;

/**
 * Keeps events in a JetStream stream, and watches and records in a key-value bucket. A node learns
 * of its own writes as it does of the others', by reading them back, so all nodes see one order.
 */
export class JetStreamStore implements Store {
  readonly shared = true;
  /** A node sets this to what its roster says. */
  leads = (): boolean => true;
  readonly #catchingUp = new PeriodicCheck(() => this.#catchUp(), CHECK_MS);
  readonly #upkeep = new PeriodicCheck(() => this.#keepUp(), CHECK_MS);
  readonly #removing = new PeriodicCheck(() => this.#removeSpent(), CHECK_MS);
  #isOpen = false;
  #bucket!: Bucket;
  #stream!: EventStream;
  #pruner!: Pruner;
  #gauge!: StorageGauge;
  #hasFencedNewest = false;

  /** Closing the store closes the link. */
  constructor(private readonly link: Link, private readonly provisions: Provisions = {}) {}

  /** How many messages of the stream were skipped as malformed. */
  get malformed(): number {
    return this.#stream?.ledger.malformed ?? 0;
  }

  /** What keeps it from reading, if anything does. */
  get failure(): Error | undefined {
    return this.link.outage ?? this.#catchingUp.failure;
  }

  async open(listener: StoreListener): Promise<void> {
    const { link } = this;
    const kv = await provision(link, this.provisions);
    this.#bucket = new Bucket(link, kv, listener);
    this.#stream = new EventStream(link, this.#bucket, listener);
    this.#pruner = new Pruner(this.#stream, this.#bucket);
    this.#gauge = new StorageGauge(link, kv);
    // The tombstones come first, so that erased events are never held.
    await this.#bucket.catchUp(PATIENCE.start);
    await this.#catchUp(PATIENCE.start);
    refuse(this.#obstacleToRetention);
    this.#isOpen = true;
    for (const check of this.#checks) check.start();
  }

  async append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]> {
    if (this.failure !== undefined) await this.sync();
    if (batches.some((events) => events.some(({ tags, load }) => tags ?? load))) {
      await this.#fence(NEWEST_FORMAT);
    }
    const { receipts } = this.#stream.ledger;
    const requests = batches.map(() => randomUUID());
    const room = this.link.roomIn(this.#stream.info.config);
    const messages = batches.map((events, i) =>
      eventMessages(events, { request: requests[i], room })
    );
    for (const request of requests) receipts.set(request, undefined);
    try {
      await this.#publish(new Map(requests.map((request, i) => [request, messages[i]])));
      return requests.map((request) => receipts.get(request) ?? vanished());
    } finally {
      for (const request of requests) receipts.delete(request);
    }
  }

  async saveWatch(id: string, watch: StoredWatch | undefined): Promise<void> {
    // An older node that is streaming this watch would otherwise go on under the watch's old rules.
    const format = watch === undefined ? FIRST_FORMAT : formatOf(watch);
    if (!this.#isFenced(format)) {
      await this.#publishMarker(format);
      await this.#fence(format);
    }
    await this.#write([watchEntry(id, watch)], "The watch");
  }

  saveRecords(records: readonly StoredRecord[]): Promise<void> {
    return this.#write(records.map(recordEntry), "A record");
  }

  // The events stay in the stream until they are pruned. Every node skips them for the tombstone.
  async remove(removal: Removal, records: readonly StoredRecord[]): Promise<void> {
    const { watches = new Map() } = removal;
    refuse(
      obstacleInStream(this.#stream.info.config, "an erasure") ??
        obstacleInBucket(this.#bucket.config, "an erasure"),
    );
    await this.#bucket.fence();
    // A load's own record must not go before the one that takes its events back.
    const first = "loads" in removal ? 1 : records.length;
    await this.saveRecords(records.slice(0, first));
    if (first < records.length) await this.saveRecords(records.slice(first));
    await this.#write([...watches].map(([id, watch]) => watchEntry(id, watch)), "The watch");
    // The marker only raises the revision, and a full stream must not keep anyone from erasing.
    await this.#publishMarker().catch((error) => {
      if (!(error instanceof StorageFull)) throw error;
    });
  }

  async prune(horizon: number): Promise<void> {
    refuse(obstacleInStream(this.#stream.info.config, "retention"));
    await this.#pruner.prune(horizon);
    if (this.#gauge.full !== undefined) await this.#gauge.check();
  }

  sync(): Promise<void> {
    const { outage } = this.link;
    return outage === undefined ? this.#catchingUp.run() : Promise.reject(outage);
  }

  trouble(): string | undefined {
    if (!this.#isOpen) return this.failure?.message;
    const fault = this.failure ?? this.#stream.loss ?? this.#gauge.full;
    return fault?.message ?? this.#obstacleToRetention;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#checks.map((check) => check.stop()), this.link.close()]);
  }

  get #checks(): PeriodicCheck[] {
    return [this.#catchingUp, this.#upkeep, this.#removing];
  }

  get #obstacleToRetention(): string | undefined {
    const { retain, retainStrictly } = this.provisions;
    if (retain === undefined) return undefined;
    return obstacleInStream(this.#stream.info.config, "retention") ??
      (retainStrictly ? obstacleInBucket(this.#bucket.config, "strict retention") : undefined);
  }

  #publish(requests: ReadonlyMap<string, readonly Uint8Array[]>): Promise<void> {
    return this.#stream.publish(requests).catch((error) => {
      const [[firstPart]] = requests.values();
      this.#gauge.note(error, firstPart.length);
      throw error;
    });
  }

  #isFenced(format: number): boolean {
    if (format === NEWEST_FORMAT) return this.#hasFencedNewest;
    return format === FIRST_FORMAT || this.#bucket.isFenced;
  }

  // Stops the nodes that cannot read a format, for good.
  async #fence(format: number): Promise<void> {
    if (this.#isFenced(format)) return;
    await this.#bucket.fence();
    if (format !== NEWEST_FORMAT) return;
    await this.#write([NEWEST_FENCE], "A record");
    this.#hasFencedNewest = true;
  }

  #publishMarker(format = FORMAT): Promise<void> {
    const request = randomUUID();
    return this.#publish(new Map([[request, [markerMessage(request, format)]]]));
  }

  #write(entries: readonly BucketEntry[], subject: string): Promise<void> {
    return this.#bucket.write(entries, subject).catch((error) => {
      this.#gauge.note(error, 0);
      throw error;
    });
  }

  async #catchUp(patience?: number): Promise<void> {
    await Promise.all([this.#stream.catchUp(patience), this.#bucket.catchUp(patience)]);
  }

  async #keepUp(): Promise<void> {
    // A node that cannot read all that is there must change none of it.
    if (this.failure !== undefined) return;
    await this.#stream.audit();
    await this.#gauge.check();
    await this.#bucket.sweep();
    await this.#pruner.resume();
  }

  async #removeSpent(): Promise<void> {
    if (this.failure === undefined) await this.#pruner.removeRest();
  }
}

function refuse(obstacle: string | undefined): void {
  if (obstacle !== undefined) throw unavailable(obstacle);
}

function vanished(): never {
  throw unavailable("The events were gone from the NATS stream when this node read them back");
}
