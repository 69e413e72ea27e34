import type { Connector } from "../contract/connector.ts";
import type { Receipt } from "../contract/store.ts";
import { Feed, type MessageStream } from "./feed.ts";
import { FeedSink, type FeedTarget, type LoadOptions } from "./feed_sink.ts";

/** The feeds that are running into a monitor. */
export class Feeds {
  readonly #stop = new AbortController();
  readonly #running = new Set<Promise<unknown>>();

  constructor(private readonly target: FeedTarget) {}

  /** Resolves when the input has ended and the watches have its events. */
  async run(input: MessageStream | Connector, options: LoadOptions): Promise<Receipt> {
    if (options.backlog !== undefined) this.target.engine.retention.holdUntil(options.backlog);
    const running = new Feed(new FeedSink(this.target, options, this.#stop.signal)).run(input);
    this.#running.add(running);
    const receipt = await running.finally(() => this.#running.delete(running));
    await this.target.engine.scheduler.caughtUp();
    return receipt;
  }

  /** Resolves once the monitor has opened or failed to, and all that the feeds took is stored. */
  async stop(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled([this.target.ready, ...this.#running]);
  }
}
