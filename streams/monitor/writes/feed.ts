import { show } from "../../../lib/edge.ts";
import { isObservable, type Observable, takeUntil, takeWhile } from "../../deps/rxjs.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { Pacer } from "../resources/pacing.ts";
import { NOTHING, sumOf } from "./receipts.ts";
import type { Message } from "../contract/requests.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";

/** The most events that a feed stores at once. */
export const BATCH = 5_000;

/** Messages, one at a time or in arrays. An iterable is read no faster than they are stored. */
export type MessageStream =
  | Observable<Message | readonly Message[]>
  | Iterable<Message | readonly Message[]>
  | AsyncIterable<Message | readonly Message[]>;

/** Where a feed's messages go. */
export interface FeedSink {
  /** Appends a message's events, or throws. */
  convert(into: StoredEvent[], message: Message, ordinal: number): void;
  store(events: StoredEvent[]): Promise<Receipt>;
  /** Hears how many messages have been dealt with so far. */
  readonly onStored?: (messages: number) => void;
  /** How many events may pile up behind a write, from a source that cannot be slowed. */
  readonly queuedEvents: number;
  /** Emits when the feed is to take no more. */
  readonly stop: Observable<unknown>;
}

/** Carries a stream into a store, in batches. However it ends, what was taken is stored first. */
export class Feed {
  readonly #pacer = new Pacer();
  #waiting: StoredEvent[] = [];
  #messages = 0;
  #dealtWith = 0;
  #writing = false;
  #ended = false;
  #failure: { error: unknown } | undefined;
  #wakeWriter = () => {};
  #wakeReader = () => {};

  constructor(private readonly sink: FeedSink) {}

  /** Resolves with the totals when the stream ends or is stopped. */
  async run(stream: MessageStream): Promise<Receipt> {
    const running = this.sink.stop.subscribe(() => this.#end());
    if (isObservable(stream)) running.add(this.#listen(stream));
    else this.#pull(stream).then(() => this.#end(), (error) => this.#end({ error }));
    let total = NOTHING;
    try {
      while (!this.#ended || this.#dealtWith < this.#messages) {
        if (this.#dealtWith < this.#messages) total = sumOf(total, await this.#write());
        else await new Promise<void>((go) => this.#wakeWriter = go);
      }
    } finally {
      this.#end();
      running.unsubscribe();
    }
    if (this.#failure !== undefined) throw this.#failure.error;
    return total;
  }

  async #write(): Promise<Receipt> {
    const [events, messages] = [this.#waiting, this.#messages];
    this.#waiting = [];
    this.#wakeReader();
    this.#writing = true;
    let total = NOTHING;
    for (let i = 0; i < events.length; i += BATCH) {
      total = sumOf(total, await this.sink.store(events.slice(i, i + BATCH)));
      await this.#pacer.pauseIfDue();
    }
    this.#writing = false;
    this.#dealtWith = messages;
    this.sink.onStored?.(messages);
    return total;
  }

  #listen(stream: Observable<Message | readonly Message[]>) {
    const { queuedEvents, stop } = this.sink;
    const take = (item: Message | readonly Message[]) => {
      if (this.#writing && this.#waiting.length >= queuedEvents) throw overrun(queuedEvents);
      this.#take(item);
      return !this.#ended;
    };
    return stream.pipe(takeUntil(stop), takeWhile(take)).subscribe({
      error: (error) => this.#end({ error }),
      complete: () => this.#end(),
    });
  }

  async #pull(stream: Exclude<MessageStream, Observable<unknown>>): Promise<void> {
    const isIterable = Symbol.asyncIterator in Object(stream) || Symbol.iterator in Object(stream);
    if (!isIterable || typeof stream === "string") {
      const needed = "an Observable or an iterable of edges, such as readEdges(path)";
      throw new MonitorError("invalid", `Cannot feed the monitor ${show(stream)}: give ${needed}`);
    }
    for await (const item of stream) {
      if (this.#ended) return;
      this.#take(item);
      if (this.#waiting.length >= BATCH) await new Promise<void>((go) => this.#wakeReader = go);
    }
  }

  #take(item: Message | readonly Message[]): void {
    this.#wakeWriter();
    for (const message of Array.isArray(item) ? item : [item]) {
      this.sink.convert(this.#waiting, message, ++this.#messages);
    }
  }

  #end(failure?: { error: unknown }): void {
    if (!this.#ended) this.#failure = failure;
    this.#ended = true;
    this.#wakeWriter();
    this.#wakeReader();
  }
}

function overrun(limit: number): MonitorError {
  return new MonitorError(
    "unavailable",
    `The feed outran the store by the limit "queuedEvents" (${limit}). All that it sent before ` +
      "is stored; feed an async iterable, which can be slowed",
  );
}
