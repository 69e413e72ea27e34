import { show } from "../../../lib/edge.ts";
import {
  firstValueFrom,
  fromEvent,
  isObservable,
  type Observable,
  takeUntil,
} from "../../deps/rxjs.ts";
import type { Batch, Connector } from "../contract/connector.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { Pacer } from "../resources/pacing.ts";
import { BATCH, FeedSink, type FeedTarget, type LoadOptions } from "./feed_sink.ts";
import { type InputState, InputStates } from "./input_states.ts";
import { EMPTY_RECEIPT, sumOf } from "../writes/receipts.ts";
import type { Message } from "../contract/requests.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";

/** Messages, one at a time or in arrays. An iterable is read no faster than they are stored. */
export type MessageStream =
  | Observable<Message | readonly Message[]>
  | Iterable<Message | readonly Message[]>
  | AsyncIterable<Message | readonly Message[]>;

interface Write {
  readonly events: StoredEvent[];
  readonly checkpoints: Map<string, unknown>;
  isCaughtUp: boolean;
  /** The write before it. */
  readonly after: Promise<unknown>;
}

/**
 * Carries a stream or a connector into a store: the events that wait, then their checkpoints.
 * Reading goes on during a write. However it ends, what was taken is stored first.
 */
class Feed {
  readonly #pacer = new Pacer();
  readonly #ending = new AbortController();
  readonly #signal = this.#ending.signal;
  readonly #ended = fromEvent(this.#signal, "abort");
  /** What the next write will store. It is absent while no write is due. */
  #next: Write | undefined;
  #total = Promise.resolve(EMPTY_RECEIPT);
  #messages = 0;
  #isWriting = false;

  constructor(private readonly sink: FeedSink, private readonly state?: InputState) {
    sink.stop.addEventListener("abort", () => this.#ending.abort(), { signal: this.#signal });
  }

  /** Resolves with the totals when the input ends or is stopped. */
  async run(input: MessageStream | Connector): Promise<Receipt> {
    try {
      if (isObservable(input)) await this.#listen(input);
      else await Promise.race([firstValueFrom(this.#ended), this.#read(input)]);
    } finally {
      this.#ending.abort();
      await this.#total;
    }
    return this.#total;
  }

  async #write({ events, checkpoints, isCaughtUp }: Write, total: Receipt): Promise<Receipt> {
    const messages = this.#messages;
    [this.#next, this.#isWriting] = [undefined, true];
    for (let i = 0; i < events.length; i += BATCH) {
      total = sumOf(total, await this.sink.store(events.slice(i, i + BATCH)));
      await this.#pacer.pauseIfDue();
    }
    await this.sink.saveCheckpoints(checkpoints);
    this.#isWriting = false;
    this.sink.options.onStored?.(messages, isCaughtUp);
    return total;
  }

  #listen(stream: Observable<Message | readonly Message[]>): Promise<void> {
    const { queuedEvents } = this.sink.target.limits;
    return stream.pipe(takeUntil(this.#ended)).forEach((item) => {
      const waiting = this.#next?.events.length ?? 0;
      if (this.#isWriting && waiting >= queuedEvents) throw overrun(queuedEvents);
      this.#take(item);
    });
  }

  async #read(input: Exclude<MessageStream, Observable<unknown>> | Connector): Promise<void> {
    if (isConnector(input)) {
      const batches = input.open(this.#signal, await this.sink.lastCheckpoints(input.keys));
      return await this.#pull(batches, (batch) => this.#takeBatch(batch));
    }
    const isIterable = Symbol.asyncIterator in Object(input) || Symbol.iterator in Object(input);
    if (!isIterable || typeof input === "string") {
      const needed = "an Observable or an iterable of edges, such as readEdges(path)";
      throw new MonitorError("invalid", `Cannot feed the monitor ${show(input)}: give ${needed}`);
    }
    await this.#pull(input, (item) => this.#take(item));
  }

  async #pull<T>(items: Iterable<T> | AsyncIterable<T>, take: (item: T) => Write): Promise<void> {
    for await (const item of items) {
      if (this.#signal.aborted) return;
      const { events, after } = take(item);
      if (events.length >= BATCH) await after;
    }
  }

  // The messages go first: if one is refused, the checkpoints must not pass it.
  #takeBatch(batch: Batch): Write {
    const { messages, checkpoints, isCaughtUp = false, trouble } = batch;
    const write = this.#take(messages);
    checkpoints?.forEach((value, key) => write.checkpoints.set(key, value));
    // Nobody should wait for the backlog of an input that is out of reach.
    write.isCaughtUp ||= isCaughtUp || trouble !== undefined;
    this.state?.hear(batch);
    return write;
  }

  #take(item: Message | readonly Message[]): Write {
    const write = this.#next ??= this.#queueWrite();
    for (const message of Array.isArray(item) ? item : [item]) {
      this.sink.convert(write.events, message, ++this.#messages);
    }
    return write;
  }

  #queueWrite(): Write {
    const write = { events: [], checkpoints: new Map(), isCaughtUp: false, after: this.#total };
    this.#total = this.#total.then((total) => this.#write(write, total));
    this.#total.catch(() => this.#ending.abort());
    return write;
  }
}

function isConnector(input: unknown): input is Connector {
  return "open" in Object(input) && Array.isArray((input as Connector).keys);
}

function overrun(limit: number): MonitorError {
  return new MonitorError(
    "unavailable",
    `The feed outran the store by the limit "queuedEvents" (${limit}). All that it sent before ` +
      "is stored; feed an async iterable, which can be slowed",
  );
}

/** The feeds that are running into a monitor. */
export class Feeds {
  readonly #stop = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  readonly inputs: InputStates;

  constructor(private readonly target: FeedTarget) {
    this.inputs = new InputStates((notice) => target.engine.notices.next(notice));
  }

  /** Resolves when the input has ended and the watches have its events. */
  async run(input: MessageStream | Connector, options: LoadOptions): Promise<Receipt> {
    if (options.backlog !== undefined) this.target.engine.retention.holdUntil(options.backlog);
    const state = isConnector(input) ? this.inputs.add(input.name) : undefined;
    const onInvalid = options.onInvalid && ((refusal: MonitorError) => {
      state?.skip(1);
      options.onInvalid!(refusal);
    });
    const sink = new FeedSink(this.target, { ...options, onInvalid }, this.#stop.signal);
    const running = new Feed(sink, state).run(input);
    this.#running.add(running);
    const receipt = await running.finally(() => this.#running.delete(running)).catch((error) => {
      state?.fail(error);
      throw error;
    });
    if (!this.#stop.signal.aborted) state?.end();
    await this.target.engine.scheduler.caughtUp();
    return receipt;
  }

  /** Resolves once the monitor has opened or failed to, and all that the feeds took is stored. */
  async stop(): Promise<void> {
    this.#stop.abort();
    await Promise.allSettled([this.target.ready, ...this.#running]);
  }
}
