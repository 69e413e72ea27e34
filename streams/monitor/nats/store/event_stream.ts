import type { StreamInfo } from "../../../deps/nats_jetstream.ts";
import type { StoreListener } from "../../contract/store.ts";
import { type Link, PATIENCE, StorageFull } from "../link.ts";
import type { Bucket } from "./bucket.ts";
import { type Checkpoint, describedIn } from "./checkpoint.ts";
import { NewerFormat } from "./format.ts";
import { Gaps } from "./gaps.ts";
import { demandHeadroom } from "./headroom.ts";
import { Ledger } from "./ledger.ts";
import { StreamReader } from "./stream_reader.ts";

/** The stream of events as one node sees it: read into a ledger, and written to. */
export class EventStream {
  readonly ledger: Ledger;
  /** Says so if the stream has lost messages that this node has read, and so still holds. */
  loss: Error | undefined;
  readonly #gaps: Gaps;
  readonly #reader: StreamReader;

  constructor(readonly link: Link, bucket: Bucket, listener: Omit<StoreListener, "watch">) {
    const ledger = this.ledger = new Ledger(link.names, listener);
    const gaps = this.#gaps = new Gaps(link, bucket);
    this.#reader = new StreamReader(link, {
      stream: link.names.stream,
      apply(message) {
        try {
          ledger.apply(message);
        } catch (error) {
          if (error instanceof NewerFormat) gaps.unreadable = message.seq;
          throw error;
        }
      },
      gaps: {
        pass(gap) {
          if (!gaps.explains(gap)) return false;
          if (gaps.checkpoint !== undefined) ledger.adopt(gaps.checkpoint);
          return true;
        },
        investigate: (gap) => gaps.investigate(gap),
      },
    });
  }

  /** What NATS said of the stream when this node last caught up. */
  get info(): StreamInfo {
    return this.#reader.info!;
  }

  /** The checkpoint in the stream's description, when this node last caught up. */
  get described(): Checkpoint | undefined {
    return describedIn(this.info.config.description);
  }

  catchUp(patience?: number): Promise<void> {
    return this.#reader.catchUp(patience);
  }

  /** Stores requests, each given as its messages by its id, and reads them back. */
  async publish(
    requests: ReadonlyMap<string, readonly Uint8Array[]>,
    { mayUseReserve = false } = {},
  ): Promise<void> {
    const bodies = [...requests.values()].flat();
    await demandHeadroom(this.link, this.info.config, { bodies, mayUseReserve });
    await Promise.all(requests.entries().map(([id, parts]) => this.#publishParts(parts, id)));
  }

  /** Checks that prunes explain where the stream begins now, and saves what it knows of gaps. */
  async audit(): Promise<void> {
    const gone = [1, this.info.state.first_seq - 1] as const;
    this.loss = this.#gaps.explains(gone) ? undefined : await this.#gaps.investigate(gone);
    await this.#gaps.save().catch((error) => {
      if (!(error instanceof StorageFull)) throw error;
    });
  }

  async #publishParts(parts: readonly Uint8Array[], request: string): Promise<void> {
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
}
