import type { StoreListener } from "../../contract/store.ts";
import { type Link, PATIENCE } from "../link.ts";
import type { Bucket } from "./bucket.ts";
import { type Checkpoint, describedIn } from "./checkpoint.ts";
import { Ledger } from "./ledger.ts";
import { StreamReader } from "./stream_reader.ts";

/** The stream of events as one node sees it: read into a ledger, and written to. */
export class EventStream {
  readonly ledger: Ledger;
  readonly #reader: StreamReader;

  constructor(readonly link: Link, private readonly bucket: Bucket, listener: StoreListener) {
    const ledger = this.ledger = new Ledger(link.names, listener);
    this.#reader = new StreamReader(link, {
      stream: link.names.stream,
      apply(message) {
        // Another node may prune again while this one is still reading past the last prune's gaps.
        if (message.seq > ledger.position + 1 && bucket.checkpoint) ledger.adopt(bucket.checkpoint);
        ledger.apply(message);
      },
      beforeGap: () => this.#adoptCheckpoint(),
    });
  }

  /** The checkpoint in the stream's description, when this node last caught up. */
  get described(): Checkpoint | undefined {
    return describedIn(this.#reader.description);
  }

  catchUp(patience?: number): Promise<void> {
    return this.#reader.catchUp(patience);
  }

  /** Stores a request's messages, and reads them back. */
  async publish(parts: readonly Uint8Array[], request: string): Promise<void> {
    const { link } = this;
    let seq = 0;
    // One part after another, so that the last is never stored without the others. The message id
    // lets JetStream drop the copy that a retry makes.
    for (const [i, part] of parts.entries()) {
      const publish = () =>
        link.jetstream.publish(link.names.log, part, { msgID: `${request}.${i}` });
      ({ seq } = await link.ask(publish, PATIENCE.write));
    }
    await this.#reader.reach(seq);
  }

  async #adoptCheckpoint(): Promise<number> {
    const { link, bucket } = this;
    const { config } = await link.ask(() => link.manager.streams.info(link.names.stream));
    await bucket.catchUp();
    const described = describedIn(config.description);
    const latest = (described?.seq ?? 0) > (bucket.checkpoint?.seq ?? 0)
      ? described
      : bucket.checkpoint;
    if (latest !== undefined) this.ledger.adopt(latest);
    return latest?.seq ?? 0;
  }
}
