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
import { type BucketEntry, fitsFirstFormat, recordEntry, watchEntry } from "./bucket_entries.ts";
import { EventStream } from "./event_stream.ts";
import { eventMessages, markerMessage } from "./log_records.ts";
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
  #bucket!: Bucket;
  #stream!: EventStream;
  #pruner!: Pruner;
  #gauge!: StorageGauge;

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
    this.#catchingUp.start();
    this.#upkeep.start();
  }

  async append(batches: readonly (readonly StoredEvent[])[]): Promise<Receipt[]> {
    if (this.failure !== undefined) await this.sync();
    const { receipts } = this.#stream.ledger;
    const requests = batches.map(() => randomUUID());
    const { room } = this.link;
    const messages = batches.map((events, i) =>
      eventMessages(events, { request: requests[i], room })
    );
    for (const request of requests) receipts.set(request, undefined);
    try {
      await Promise.all(messages.map((parts, i) => this.#publish(parts, requests[i])));
      return requests.map((request) => receipts.get(request) ?? vanished());
    } finally {
      for (const request of requests) receipts.delete(request);
    }
  }

  async saveWatch(id: string, watch: StoredWatch | undefined): Promise<void> {
    // An older node that is streaming this watch would otherwise go on under the watch's old rules.
    if (watch !== undefined && !fitsFirstFormat(watch) && !this.#bucket.isFenced) {
      await this.#publishMarker();
      await this.#bucket.fence();
    }
    await this.#write([watchEntry(id, watch)], "The watch");
  }

  saveRecords(records: readonly StoredRecord[]): Promise<void> {
    return this.#write(records.map(recordEntry), "A record");
  }

  // The events stay in the stream until they are purged. Every node skips them for the tombstone.
  async remove({ watches = new Map() }: Removal, records: readonly StoredRecord[]): Promise<void> {
    await this.#bucket.fence();
    await this.saveRecords(records);
    await this.#write([...watches].map(([id, watch]) => watchEntry(id, watch)), "The watch");
    // The marker only raises the revision, and a full stream must not keep anyone from erasing.
    await this.#publishMarker().catch((error) => {
      if (!(error instanceof StorageFull)) throw error;
    });
  }

  async prune(horizon: number): Promise<void> {
    await this.#pruner.prune(horizon);
    if (this.#gauge.full !== undefined) await this.#gauge.check();
  }

  sync(): Promise<void> {
    const { outage } = this.link;
    return outage === undefined ? this.#catchingUp.run() : Promise.reject(outage);
  }

  trouble(): string | undefined {
    return (this.failure ?? this.#gauge?.full)?.message;
  }

  async close(): Promise<void> {
    await Promise.all([this.#catchingUp.stop(), this.#upkeep.stop(), this.link.close()]);
  }

  #publish(parts: readonly Uint8Array[], request: string): Promise<void> {
    return this.#stream.publish(parts, request).catch((error) => {
      this.#gauge.note(error, parts[0].length);
      throw error;
    });
  }

  #publishMarker(): Promise<void> {
    const request = randomUUID();
    return this.#publish([markerMessage(request)], request);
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
    await this.#gauge.check();
    await this.#bucket.sweep();
    await this.#pruner.resume();
  }
}

function vanished(): never {
  throw unavailable("The events were gone from the NATS stream when this node read them back");
}
