import { createHash } from "node:crypto";
import type { NamedEdge } from "../../../lib/edge.ts";
import { onceStorable } from "../resources/outage.ts";
import type { Checkpoints } from "../contract/connector.ts";
import type { Limits } from "../contract/limits.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import type { FeedOptions, Message } from "../contract/requests.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";
import type { Engine } from "../engine.ts";
import type { Intake } from "../intake/intake.ts";
import { CopyCounter } from "../log/copy_counter.ts";

/** The most events that a feed stores at once. */
export const BATCH = 5_000;
const PLAIN_NAME = /^[\w.@+-]*$/;

/** What `serve` needs of a feed beyond the public options. */
export interface LoadOptions extends FeedOptions {
  /** The messages are edges that a reader has made normal, so only the limits are checked. */
  readonly isNormal?: boolean;
  /** Retention waits until this settles, so that a backlog in any order is taken whole. */
  readonly backlog?: Promise<unknown>;
  /** With `false`, a resumable feed fails instead of waiting for a store that is unavailable. */
  readonly waitsForStore?: boolean;
  /** Hears after each write how many messages are dealt with, and if a connector's backlog is. */
  readonly onStored?: (messages: number, hasCaughtUp: boolean) => void;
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
}

/** Where one feed's messages and checkpoints go, until `stop` says that the monitor closes. */
export class FeedSink {
  readonly #copies = new CopyCounter();
  readonly #unsaved = new Map<string, unknown>();

  constructor(
    readonly target: FeedTarget,
    readonly options: LoadOptions,
    readonly stop: AbortSignal,
  ) {}

  /** Appends a message's events, or throws. */
  convert(into: StoredEvent[], message: Message, ordinal: number): void {
    const { target: { intake }, options: { isNormal, timeUnit, onInvalid } } = this;
    try {
      if (isNormal) into.push(intake.admit(message as NamedEdge, ordinal));
      else intake.addEvents(into, unsplit(message), { ordinal, timeUnit });
    } catch (error) {
      if (onInvalid === undefined || !(error instanceof MonitorError)) throw error;
      onInvalid(error);
    }
  }

  async store(events: StoredEvent[]): Promise<Receipt> {
    const { target: { engine, ready }, options: { resumable, waitsForStore = true } } = this;
    // Opening is not retried: a store that could not be opened never will be.
    await ready;
    if (resumable) this.#copies.forgetBefore(engine.log.current.horizon);
    const sent = resumable ? events.map((event) => this.#copies.keyed(event)) : events;
    const append = () => {
      // A full batch means a backlog, perhaps of a file that is not in order.
      if (sent.length >= BATCH) engine.retention.postpone();
      return engine.append(sent, true);
    };
    // Keyed events can be sent again safely, even if the failed write did go through.
    return await (resumable && waitsForStore ? onceStorable(append, this.stop) : append());
  }

  async lastCheckpoints(keys: readonly string[]): Promise<Checkpoints> {
    const { engine, ready } = this.target;
    await ready;
    if (keys.length > 0) await engine.sync();
    return new Map(keys.map((key) => [key, engine.checkpoints.get(hashOf(key))]));
  }

  /** One that the store refuses is tried again next time. The store itself tells of its trouble. */
  async saveCheckpoints(moved: Checkpoints): Promise<void> {
    moved.forEach((value, key) => this.#unsaved.set(key, value));
    try {
      for (const [key, value] of this.#unsaved) {
        await this.target.engine.saveCheckpoint(hashOf(key), value);
        this.#unsaved.delete(key);
      }
    } catch (error) {
      if (!(error instanceof MonitorError)) throw error;
    }
  }
}

// A key can hold a person's name, as in a path.
function hashOf(key: string): string {
  return createHash("sha256").update(key).digest("hex");
}

// A fed edge's `to` is one vertex, as in a batch graph. Wrapping it in a list keeps it from being
// split at its commas.
function unsplit(message: Message): Message {
  const to = message?.to;
  return typeof to !== "string" || PLAIN_NAME.test(to) ? message : { ...message, to: [to] };
}
