import { createInbox, nanos } from "../../../deps/nats.ts";
import type { ConsumerMessages, JsMsg, StreamInfo } from "../../../deps/nats_jetstream.ts";
import { filter, firstValueFrom, merge, Subject, timer } from "../../../deps/rxjs.ts";
import { type Link, unavailable } from "../link.ts";
import type { Run } from "./checkpoint.ts";

const STALL_MS = 1500;
const MOST_STALLS = 3;
// Each consumer reads from a replica that the cluster picks, and another may have what one lost.
const TRIES_AT_LOSS = 10;
// A stream that has lost messages may end in a hole, which is found only by waiting in vain.
const HOLE_MS = 100;

/** A stream, and what to do with its messages. */
export interface StreamSource {
  readonly stream: string;
  /** If it throws, reading stops before that message, and `reach` rejects with the error. */
  apply(message: JsMsg): void;
  /** Without this, reading goes on past any missing messages. */
  readonly gaps?: {
    /** Makes up for missing messages if their reason is known, and says whether it is. */
    pass(gap: Run): boolean;
    /** Looks for their reason. Gives the error to report if there is none. */
    investigate(gap: Run): Promise<Error | undefined>;
  };
}

/**
 * Hands over each message of a stream once, in order. Its consumer is disposable: when that skips
 * a delivery or falls silent, the next `reach` starts another where it left off. The client's own
 * ordered consumer does the same, but only after pauses too long for a request to wait out.
 */
export class StreamReader {
  /** The sequence number that it has read up to. */
  position = 0;
  /** How often it found messages gone from the stream. */
  gaps = 0;
  /** What NATS said of the stream when it last caught up. */
  info: StreamInfo | undefined;
  readonly #moved = new Subject<void>();
  #consumer: Promise<ConsumerMessages> | undefined;
  #last: { seq: number; storedAt: number } | undefined;
  #fault: unknown;
  #gap: Run | undefined;
  #loss: Error | undefined;

  constructor(
    private readonly link: Link,
    private readonly source: StreamSource,
  ) {
    link.drops.subscribe({ next: () => this.stop(), complete: () => this.stop() });
  }

  /** Resolves once it has read all that the stream's leader has now. */
  async catchUp(patience?: number): Promise<void> {
    const { link, position, source: { stream } } = this;
    const { state } = this.info = await link.ask(async () => {
      const info = await link.manager.streams.info(stream);
      // Without a leader any replica answers, however far behind it is.
      const hasLeader = info.config.num_replicas === 1 || Boolean(info.cluster?.leader);
      if (!hasLeader) throw new Error("the stream has no leader");
      return info;
    }, patience);
    if (state.last_seq < position) throw this.#lostHistory();
    if (state.messages === 0) this.#skipHole(state.last_seq);
    else if (state.num_deleted > 0) await this.#skipHoleAtEnd(state.last_seq);
    await this.reach(state.last_seq, patience);
  }

  /** Resolves once it has read up to a sequence number, and is listening for more. */
  async reach(target: number, patience?: number): Promise<void> {
    let [stalls, losses] = [0, 0];
    do {
      const before = this.position;
      const consumer = this.#consumer ??= this.#start(patience);
      await consumer.catch((error) => {
        if (this.#consumer === consumer) this.stop();
        throw error;
      });
      const isOver = () => this.position >= target || this.#consumer !== consumer;
      if (!isOver()) await firstValueFrom(merge(this.#moved.pipe(filter(isOver)), timer(STALL_MS)));
      if (this.position >= target) return;
      if (this.#loss !== undefined && ++losses >= TRIES_AT_LOSS) break;
      if (this.#gap !== undefined) continue;
      if (this.#fault !== undefined) throw this.#fault;
      stalls = this.position > before ? 0 : stalls + 1;
      if (stalls === 0) continue;
      if (this.#consumer === consumer) this.stop();
      if (this.#loss === undefined) await this.#skipDeleted(target);
    } while (stalls < MOST_STALLS);
    throw this.#loss ??
      unavailable(`NATS JetStream does not deliver the stream "${this.source.stream}"`);
  }

  /** Stops listening until the next `reach`. */
  stop(): void {
    this.#consumer?.then((messages) => messages.stop(), () => {});
    this.#consumer = undefined;
    this.#moved.next();
  }

  async #start(patience?: number): Promise<ConsumerMessages> {
    const { link, source: { stream } } = this;
    this.#fault = undefined;
    await this.#checkHistory();
    const gap = this.#gap;
    if (gap !== undefined) {
      this.#loss = await this.source.gaps!.investigate(gap);
      this.#skipTo(gap[1]);
      this.#gap = undefined;
    }
    return await link.ask(async () => {
      const delivery = { deliver_subject: createInbox() };
      const consumer = await link.jetstream.consumers.getBoundPushConsumer(delivery);
      let delivered = 0;
      let isSound = true;
      const messages = await consumer.consume({
        callback: (message) => {
          // It may go on delivering for a moment after it has been given up.
          if (!isSound) return;
          isSound = message.info.deliverySequence === ++delivered && this.#take(message);
          if (!isSound) this.stop();
        },
      });
      await link.manager.consumers.add(stream, {
        ...delivery,
        deliver_policy: "by_start_sequence",
        opt_start_seq: this.position + 1,
        ack_policy: "none",
        flow_control: true,
        idle_heartbeat: nanos(5000),
        inactive_threshold: nanos(10_000),
        num_replicas: 1,
        mem_storage: true,
      }).catch((error) => {
        messages.stop();
        throw error;
      });
      return messages;
    }, patience);
  }

  #take(message: JsMsg): boolean {
    const { seq } = message;
    if (seq <= this.position) return true;
    if (!this.#skipTo(seq - 1)) return false;
    try {
      this.source.apply(message);
    } catch (error) {
      this.#fault = error;
      return false;
    }
    this.position = seq;
    this.#loss = undefined;
    this.#last = { seq, storedAt: message.time.getTime() };
    this.#moved.next();
    return true;
  }

  #skipHole(end: number): void {
    if (!this.#skipTo(end)) this.stop();
  }

  // A write that is beyond the account's limit is stored and at once deleted, and leaves such a hole.
  async #skipHoleAtEnd(target: number): Promise<void> {
    const isThere = () => this.position >= target;
    if (this.#consumer === undefined || isThere()) return;
    const before = this.position;
    await firstValueFrom(merge(this.#moved.pipe(filter(isThere)), timer(HOLE_MS)));
    if (this.position === before) await this.#skipDeleted(target);
  }

  /** Moves past missing messages, unless they must be investigated first. */
  #skipTo(end: number): boolean {
    if (end <= this.position) return true;
    const gap = [this.position + 1, end] as const;
    if (this.source.gaps?.pass(gap) === false) {
      this.#gap = gap;
      return false;
    }
    this.position = end;
    this.#loss = undefined;
    this.gaps++;
    return true;
  }

  // No delivery ever tells of messages that were deleted from the stream's end.
  async #skipDeleted(target: number): Promise<void> {
    let end = this.position;
    while (end < target && await this.#stored(end + 1) === null) end++;
    this.#skipHole(end);
  }

  async #checkHistory(): Promise<void> {
    if (this.#last === undefined) return;
    const { seq, storedAt } = this.#last;
    const stored = await this.#stored(seq);
    // Both times come from the server, but the client rounds them differently.
    if (stored !== null && Math.abs(stored.time.getTime() - storedAt) > 1) {
      throw this.#lostHistory();
    }
  }

  #stored(seq: number) {
    return this.link.ask(() => this.link.manager.streams.getMessage(this.source.stream, { seq }));
  }

  #lostHistory(): Error {
    const stream = `The NATS stream "${this.source.stream}"`;
    return unavailable(`${stream} has lost messages that this node has read; restart the node`);
  }
}
