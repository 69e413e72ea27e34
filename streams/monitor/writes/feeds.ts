import { ReplaySubject } from "../../deps/rxjs.ts";
import type { Receipt } from "../contract/store.ts";
import { Feed, type MessageStream } from "./feed.ts";
import { feedSink, type FeedTarget, type LoadOptions } from "./feed_sink.ts";

/** The feeds that are running into a monitor. */
export class Feeds {
  readonly #stop = new ReplaySubject<void>(1);
  readonly #running = new Set<Promise<unknown>>();

  constructor(private readonly target: Omit<FeedTarget, "stop">) {}

  /** Resolves when the stream has ended and the watches have its events. */
  async run(stream: MessageStream, options: LoadOptions): Promise<Receipt> {
    const running = new Feed(feedSink({ ...this.target, stop: this.#stop }, options)).run(stream);
    this.#running.add(running);
    const receipt = await running.finally(() => this.#running.delete(running));
    await this.target.engine.tracked.caughtUp();
    return receipt;
  }

  /** Resolves once the monitor has opened or failed to, and all that the feeds took is stored. */
  async stop(): Promise<void> {
    this.#stop.next();
    await Promise.allSettled([this.target.ready, ...this.#running]);
  }
}
