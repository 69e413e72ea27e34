import { MonitorError } from "../../contract/monitor_error.ts";
import type { Link } from "../link.ts";
import type { Bucket } from "./bucket.ts";
import { gapEntry } from "./bucket_entries.ts";
import { type Checkpoint, describedIn, firstNeeded, type Run } from "./checkpoint.ts";
import { fromBytes } from "./format.ts";
import { StreamReader } from "./stream_reader.ts";

const MOST_HORIZON_BYTES = 200;

/** Messages are missing from the stream, and nothing explains it. */
export class LostMessages extends MonitorError {}

/** Tells the messages that the stream is meant to lack from those that it has lost. */
export class Gaps {
  /** The message of a newer format that this node has asked to have deleted, if any. */
  unreadable: number | undefined;
  #described: Checkpoint | undefined;
  // This node has found the reason for these, and the bucket does not list them yet.
  #unsaved: Run[] = [];
  // Nodes of format 1 save no checkpoint. Only a horizon, further on, tells of their prunes.
  readonly #scout: StreamReader;
  #announcedThrough = 0;

  constructor(private readonly link: Link, private readonly bucket: Bucket) {
    this.#scout = new StreamReader(link, {
      stream: link.names.stream,
      apply: ({ subject, data, seq }) => {
        if (subject !== link.names.log || data.length > MOST_HORIZON_BYTES) return;
        const { through } = Object(fromBytes(data));
        const isUnsaved = Number.isInteger(through) && seq > (this.checkpoint?.seq ?? 0);
        if (isUnsaved) this.#announcedThrough = Math.max(this.#announcedThrough, through);
      },
    });
  }

  /** The latest checkpoint that it knows of. */
  get checkpoint(): Checkpoint | undefined {
    const { checkpoint } = this.bucket;
    return (this.#described?.seq ?? 0) > (checkpoint?.seq ?? 0) ? this.#described : checkpoint;
  }

  /** Whether all of these messages are known to be gone for a reason. */
  explains([first, last]: Run): boolean {
    return this.#firstUnexplained(first) > last;
  }

  /** Looks for the reason why messages are missing. Gives the error to report if there is none. */
  async investigate(gap: Run): Promise<Error | undefined> {
    const { link, link: { manager, names } } = this;
    const { config } = await link.ask(() => manager.streams.info(names.stream));
    this.#described = describedIn(config.description);
    await this.bucket.catchUp();
    if (this.explains(gap)) return undefined;

    const [first, last] = [this.#firstUnexplained(gap[0]), gap[1]];
    const isExpected = (first === this.unreadable && first === last) ||
      await this.#mayBeRefusedWrite(first, config.num_replicas);
    const stored = () => manager.streams.getMessage(names.stream, { seq: first });
    if (isExpected && await link.ask(stored) === null) {
      const adjoining = this.#unsaved.at(-1)?.[1] === first - 1 ? this.#unsaved.pop() : undefined;
      this.#unsaved.push([adjoining?.[0] ?? first, last]);
      return undefined;
    }
    this.#scout.position = Math.max(this.#scout.position, this.checkpoint?.seq ?? 0);
    await this.#scout.catchUp().finally(() => this.#scout.stop());
    return this.explains(gap) ? undefined : this.#loss(gap);
  }

  /** Tells the nodes that start later of the gaps whose reason they could not find. */
  async save(): Promise<void> {
    const runs = [...this.#unsaved];
    if (runs.length === 0) return;
    await this.bucket.write(runs.map(gapEntry), "A record");
    this.#unsaved = this.#unsaved.filter((run) => !runs.includes(run));
  }

  #firstUnexplained(from: number): number {
    let seq = Math.max(from, this.#announcedThrough + 1);
    for (const checkpoint of [this.bucket.checkpoint, this.#described]) {
      if (checkpoint !== undefined) seq = firstNeeded(checkpoint, seq);
    }
    for (const [first, last] of [...this.bucket.acceptedGaps, ...this.#unsaved]) {
      if (first <= seq && seq <= last) seq = last + 1;
    }
    return seq === from ? seq : this.#firstUnexplained(seq);
  }

  // A write beyond the account's limit is stored, at once deleted and never acknowledged. Nothing
  // marks its gap, but that is neither the stream's first message nor one that a prune has kept.
  async #mayBeRefusedWrite(seq: number, replicas: number): Promise<boolean> {
    if (seq <= (this.checkpoint?.seq ?? 1)) return false;
    const account = await this.link.accountUse(replicas);
    return account !== undefined && account.limit > 0;
  }

  // It names the whole gap, since an older checkpoint does not say which part of it was pruned.
  #loss([first, last]: Run): Error {
    const { stream, bucket } = this.link.names;
    const [key] = gapEntry([first, last]);
    return new LostMessages(
      "unavailable",
      `The NATS stream "${stream}" has lost messages between ${first} and ${last} that no prune ` +
        "explains. Restore it from a healthy replica or a backup, or go on without their events: " +
        `nats kv put ${bucket} ${key} accepted`,
    );
  }
}
