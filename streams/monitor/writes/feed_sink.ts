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
import type { Intake } from "../intake.ts";
import type { Limits } from "../limits.ts";
import { CopyCounter } from "../log/copy_counter.ts";
import { MonitorError } from "../monitor_error.ts";
import type { FeedOptions } from "../requests.ts";
import type { StoredEvent } from "../stores/store.ts";

const RETRY_MS = 1000;

/** The parts of a monitor that a feed needs. */
export interface FeedTarget {
  /** Takes the events. */
  readonly engine: Engine;
  /** Checks them. */
  readonly intake: Intake;
  /** Bounds the queue. */
  readonly limits: Limits;
  /** Resolves when the engine is open. */
  readonly ready: Promise<void>;
  /** Emits when the monitor closes. */
  readonly stop: Observable<unknown>;
}

/** Connects one feed to a monitor. */
export function feedSink(target: FeedTarget, options: FeedOptions): FeedSink {
  const { timeUnit, resumable, backlog, onStored } = options;
  const { engine, intake, limits, ready, stop } = target;
  const copies = new CopyCounter();
  if (backlog !== undefined) engine.retention.holdUntil(backlog);

  async function append(events: StoredEvent[]) {
    await ready;
    // A full batch means a backlog, perhaps of a file that is not in order.
    if (events.length >= BATCH) engine.retention.postpone();
    return engine.append(events, true);
  }
  // Keyed events can be sent again safely, even if the failed write did go through.
  function appendPatiently(events: StoredEvent[]) {
    copies.forgetBefore(engine.tracked.log.horizon);
    const keyed = events.map((event) => copies.keyed(event));
    const delay = (error: unknown) => {
      if (!(error instanceof MonitorError && error.code === "unavailable")) throw error;
      return timer(RETRY_MS).pipe(takeUntil(stop), throwIfEmpty(() => error));
    };
    return lastValueFrom(defer(() => append(keyed)).pipe(retry({ delay })));
  }
  return {
    convert: (into, message, ordinal) => intake.addEvents(into, message, { ordinal, timeUnit }),
    store: resumable ? appendPatiently : append,
    onStored,
    queuedEvents: limits.queuedEvents,
    stop,
  };
}
