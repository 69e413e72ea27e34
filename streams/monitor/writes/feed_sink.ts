import {
  defer,
  lastValueFrom,
  type Observable,
  retry,
  takeUntil,
  throwIfEmpty,
  timer,
} from "../../deps/rxjs.ts";
import type { Engine } from "../engine.ts";
import { BATCH, type FeedSink } from "./feed.ts";
import type { Intake } from "../intake/intake.ts";
import type { Limits } from "../contract/limits.ts";
import { CopyCounter } from "../log/copy_counter.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import type { FeedOptions, Message } from "../contract/requests.ts";
import type { StoredEvent } from "../contract/store.ts";

const RETRY_MS = 1000;
const PLAIN_NAME = /^[\w.@+-]*$/;

/** What `serve` needs of a feed beyond the public options. */
export interface LoadOptions extends FeedOptions {
  /** Retention waits until this settles, so that a backlog in any order is taken whole. */
  readonly backlog?: Promise<unknown>;
  /** With `false`, a resumable feed fails instead of waiting for a store that is unavailable. */
  readonly waitsForStore?: boolean;
  /** Hears, after each write, how many of the stream's messages have been dealt with so far. */
  readonly onStored?: (messages: number) => void;
  /** Hears of each invalid message, which is then skipped instead of ending the feed. */
  readonly onInvalid?: (refusal: MonitorError) => void;
}

/** The parts of a monitor that a feed needs. */
export interface FeedTarget {
  readonly engine: Engine;
  readonly intake: Intake;
  readonly limits: Limits;
  /** Resolves when the engine is open. */
  readonly ready: Promise<void>;
  /** Emits when the monitor closes. */
  readonly stop: Observable<unknown>;
}

/** Connects one feed to a monitor. */
export function feedSink(target: FeedTarget, options: LoadOptions): FeedSink {
  const { timeUnit, resumable, backlog, onStored, onInvalid, waitsForStore = true } = options;
  const { engine, intake, limits, ready, stop } = target;
  const copies = new CopyCounter();
  if (backlog !== undefined) engine.retention.holdUntil(backlog);

  function convert(into: StoredEvent[], message: Message, ordinal: number) {
    try {
      intake.addEvents(into, unsplit(message), { ordinal, timeUnit });
    } catch (error) {
      if (onInvalid === undefined || !(error instanceof MonitorError)) throw error;
      onInvalid(error);
    }
  }
  function append(events: StoredEvent[]) {
    // A full batch means a backlog, perhaps of a file that is not in order.
    if (events.length >= BATCH) engine.retention.postpone();
    return engine.append(events, true);
  }
  // Keyed events can be sent again safely, even if the failed write did go through.
  function appendPatiently(events: StoredEvent[]) {
    copies.forgetBefore(engine.tracked.log.horizon);
    const keyed = events.map((event) => copies.keyed(event));
    if (!waitsForStore) return append(keyed);
    const delay = (error: unknown) => {
      if (!(error instanceof MonitorError && error.code === "unavailable")) throw error;
      return timer(RETRY_MS).pipe(takeUntil(stop), throwIfEmpty(() => error));
    };
    return lastValueFrom(defer(() => append(keyed)).pipe(retry({ delay })));
  }
  return {
    convert,
    // Opening is not retried: a store that could not be opened never will be.
    store: (events) => ready.then(() => resumable ? appendPatiently(events) : append(events)),
    onStored,
    queuedEvents: limits.queuedEvents,
    stop,
  };
}

// A fed edge's `to` is one vertex, as in a batch graph. Wrapping it in a list keeps it from being
// split at its commas.
function unsplit(message: Message): Message {
  const to = message?.to;
  return typeof to !== "string" || PLAIN_NAME.test(to) ? message : { ...message, to: [to] };
}
