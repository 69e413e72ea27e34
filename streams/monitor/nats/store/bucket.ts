import type { JsMsg, StreamConfig } from "../../../deps/nats_jetstream.ts";
import type { KV } from "../../../deps/nats_kv.ts";
import type { StoreListener } from "../../contract/store.ts";
import { inWindows, type Link, PATIENCE, unavailable } from "../link.ts";
import { type BucketEntry, CHECKPOINT_KEY, contentOf, FENCE, keyOf } from "./bucket_entries.ts";
import { type Checkpoint, longestOf, type Run } from "./checkpoint.ts";
import { FORMAT, toBytes } from "./format.ts";
import { demandHeadroom } from "./headroom.ts";
import { tooLarge } from "./log_records.ts";
import { StreamReader } from "./stream_reader.ts";

// A deleted key leaves a marker, by which the other nodes hear of it. This is how long it stays.
const MARKER_MS = 24 * 3600 * 1000;
const CHECKPOINT_TRIES = 5;
// A checkpoint's list of kept messages takes at most a fraction of the room that a value has.
const ROOM_PER_RUN = 100;

/** The key-value bucket: watches, records and the checkpoint. It tells a listener of each change. */
export class Bucket {
  /** The latest checkpoint that this node has read. */
  checkpoint: Checkpoint | undefined;
  /** Whether the nodes that read only format 1 have been stopped. */
  isFenced = false;
  readonly #reader: StreamReader;
  readonly #gaps = new Map<string, Run>();
  readonly #recordKeys = new Set<string>();
  readonly #markers = new Map<string, { seq: number; storedAt: number }>();
  #checkpointRevision = 0;
  #caughtUpAt = Date.now();

  constructor(
    private readonly link: Link,
    private readonly kv: KV,
    private readonly listener: Partial<Pick<StoreListener, "watch" | "record">>,
  ) {
    const stream = link.names.bucketStream;
    this.#reader = new StreamReader(link, { stream, apply: (message) => this.#apply(message) });
  }

  /** The settings of the bucket's stream, when this node last caught up. */
  get config(): StreamConfig {
    return this.#reader.info!.config;
  }

  /** The messages of the stream of events that nodes may find missing, though no prune took them. */
  get acceptedGaps(): Iterable<Run> {
    return this.#gaps.values();
  }

  /** Resolves once the listener has heard of all that is in the bucket now. */
  async catchUp(patience?: number): Promise<void> {
    const began = Date.now();
    // Saving a key removes its older message. So after a gap, that key's new message may lie beyond
    // the point that was waited for, and the reader has to catch up once more.
    for (let gaps = -1; gaps !== this.#reader.gaps;) {
      gaps = this.#reader.gaps;
      await this.#reader.catchUp(patience);
    }
    if (began - this.#caughtUpAt > MARKER_MS / 2) await this.#findMissedDeletions();
    this.#caughtUpAt = began;
  }

  /** Writes entries, each by itself, and reads them back. `subject` says what they are. */
  async write(entries: readonly BucketEntry[], subject: string): Promise<void> {
    const { link } = this;
    for (const [, value] of entries) this.#checkSize(value, subject);
    const bodies = entries.flatMap(([, value]) => value === undefined ? [] : [value]);
    await demandHeadroom(link, this.config, { bodies });
    const latest = [...new Map(entries.map((entry) => [entry[0], entry])).values()];
    await inWindows(latest, (entry) => this.#put(entry));
    await this.catchUp();
  }

  /** Stops the nodes that read only format 1, for good. */
  async fence(): Promise<void> {
    if (!this.isFenced) await this.write([FENCE], "A record");
  }

  /** Saves a checkpoint, unless another node has saved a later one. */
  async saveCheckpoint(checkpoint: Checkpoint): Promise<void> {
    const { max_bytes } = this.config;
    const room = Math.min(this.link.roomIn(this.config), max_bytes > 0 ? max_bytes : Infinity);
    const kept = longestOf(checkpoint.kept, room / ROOM_PER_RUN);
    const value = toBytes({ format: FORMAT, ...checkpoint, kept });
    this.#checkSize(value, "The list of repeated events");
    // A node of format 1 would take these repeats for new events, once their originals are pruned.
    if (checkpoint.repeats.length > 0) await this.fence();
    await demandHeadroom(this.link, this.config, { bodies: [value], mayUseReserve: true });
    for (let tries = 1; (this.checkpoint?.seq ?? 0) < checkpoint.seq; tries++) {
      const previousSeq = this.#checkpointRevision;
      await this.link.ask(() => this.kv.put(CHECKPOINT_KEY, value, { previousSeq }), PATIENCE.write)
        .catch((error) => {
          if (tries >= CHECKPOINT_TRIES) throw error;
        });
      await this.catchUp();
    }
  }

  /** Removes the old markers of deleted records, which would otherwise pile up for ever. */
  async sweep(): Promise<void> {
    // The nats command makes buckets that deny this. A marker holds no name, so it may stay.
    if (this.config.deny_delete) return;
    const old = [];
    for (const [key, { seq, storedAt }] of this.#markers) {
      if (Date.now() - storedAt < MARKER_MS) break;
      old.push(seq);
      this.#markers.delete(key);
    }
    await this.link.deleteMessages(this.link.names.bucketStream, old);
  }

  async #put([key, value, previousSeq]: BucketEntry): Promise<void> {
    const { link, kv } = this;
    const request = (): Promise<unknown> => {
      if (value === undefined) return kv.delete(key, { previousSeq });
      return previousSeq === 0 ? kv.create(key, value) : kv.put(key, value, { previousSeq });
    };
    await link.ask(request, PATIENCE.write).catch((error) => {
      if (!String(error).includes("wrong last sequence")) throw error;
      throw unavailable("Another node changed the same stream at this moment; try again", error);
    });
  }

  #apply(message: JsMsg): void {
    const key = keyOf(message);
    const content = contentOf(key, message);
    if (content === undefined) return;
    if ("isFenced" in content) this.isFenced = content.isFenced;
    else if ("id" in content) this.listener.watch?.(content.id, content.watch);
    else if ("gap" in content) {
      if (content.isAccepted) this.#gaps.set(key, content.gap);
      else this.#gaps.delete(key);
    } else if ("checkpoint" in content) {
      this.checkpoint = content.checkpoint;
      this.#checkpointRevision = message.seq;
    } else {
      this.#markers.delete(key);
      this.#recordKeys.delete(key);
      if (content.record.value !== undefined) this.#recordKeys.add(key);
      else this.#markers.set(key, { seq: message.seq, storedAt: message.time.getTime() });
      this.listener.record?.({ ...content.record, revision: message.seq });
    }
  }

  // A node that was cut off for very long may find that markers it never read have been swept.
  async #findMissedDeletions(): Promise<void> {
    const { link } = this;
    const missing = new Set(this.#recordKeys);
    const { state } = await link.ask(() =>
      link.manager.streams.info(link.names.bucketStream, { subjects_filter: ">" })
    );
    for (const subject in state.subjects) missing.delete(keyOf({ subject }));
    for (const key of missing) {
      const content = contentOf(key);
      this.#recordKeys.delete(key);
      if (content !== undefined && "record" in content) this.listener.record?.(content.record);
    }
  }

  #checkSize(value: Uint8Array | undefined, subject: string): void {
    const room = this.link.roomIn(this.config);
    if (value !== undefined && value.length > room) throw tooLarge(subject, room);
  }
}
