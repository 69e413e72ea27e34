import { Buffer } from "node:buffer";
import { setTimeout } from "node:timers";
import type { Notify } from "../contract/notices.ts";
import type { Alert } from "../contract/alert.ts";
import type { AlertBook, Edit } from "./alert_book.ts";
import { type AlertDestination, asDeliveryError } from "../contract/destination.ts";
import { pause } from "../resources/pacing.ts";
import { Repeater } from "./repeater.ts";

export interface OutboxParts {
  readonly book: AlertBook;
  readonly closed: AbortSignal;
  /** Whether this node's shard has a watch. */
  tracks(id: string): boolean;
  /** Whether this node, and no stand-in, sends for the shard. */
  isSender(): boolean;
  readonly notify: Notify;
}

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;
const PERMANENT_WAIT_MS = 3600 * 1000;

/** Sends the stored alerts to one destination, a batch at a time, and never gives one up. */
export class Outbox {
  /** Alerts that the destination has taken since the start. */
  sent = 0;
  /** Alerts in sends that failed since the start. One counts each time that it was tried. */
  failed = 0;
  readonly #waiting = new Set<string>();
  // Each of these was refused by itself, for good, and rests so that the others can go on.
  readonly #resting = new Set<string>();
  #failures = 0;
  #batchSize: number;
  // A batch is tried again as it was, so that a receiver can recognise it.
  #batch: readonly string[] = [];
  #running: Promise<void> | undefined;
  #attempting: Promise<number> | undefined;
  #isStopped = false;
  #idle = Promise.withResolvers<void>();

  constructor(private readonly destination: AlertDestination, private readonly parts: OutboxParts) {
    this.#batchSize = destination.batch.alerts;
    this.#idle.resolve();
    for (const id of parts.book.records.keys()) this.#note(id);
    parts.book.written.subscribe(({ id }) => this.#note(id));
    const { firing, batch } = destination;
    if (firing === undefined) return;
    for (const member of firing.members) {
      new Repeater(member, { ...parts, firing, batchSize: batch.alerts });
    }
  }

  get name(): string {
    return this.destination.name;
  }

  get waiting(): number {
    return this.#waiting.size + this.#resting.size;
  }

  get isFailing(): boolean {
    return this.#failures > 0 || this.#resting.size > 0;
  }

  /** Resolves once nothing waits, or a send has failed. */
  get idle(): Promise<void> {
    return this.#idle.promise;
  }

  wake(): void {
    if (this.#running !== undefined || this.#waiting.size === 0 || !this.parts.isSender()) return;
    this.#idle = Promise.withResolvers();
    // Not at once, so that the alerts of one write share a batch.
    this.#running = Promise.resolve().then(() => this.#run());
  }

  /** Starts no further send, and resolves once the outcome of the one under way is stored. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#attempting;
  }

  #note(id: string): void {
    const { alert, watch = "", sent = [] } = this.parts.book.records.get(id) ?? {};
    const isWaiting = alert !== undefined && !sent.includes(this.name) &&
      this.parts.tracks(watch) && this.parts.book.stands(id);
    if (!isWaiting) return void (this.#waiting.delete(id) || this.#resting.delete(id));
    if (this.#resting.has(id)) return;
    this.#waiting.add(id);
    this.wake();
  }

  async #run(): Promise<void> {
    const { closed, isSender } = this.parts;
    while (this.#waiting.size > 0 && isSender() && !this.#isStopped) {
      const waitMs = await (this.#attempting = this.#attempt(this.#nextBatch()));
      if (this.#waiting.size === 0 || this.#failures > 0) this.#idle.resolve();
      if (waitMs > 0) await pause(waitMs, closed);
    }
    this.#idle.resolve();
    this.#running = undefined;
  }

  #nextBatch(): Alert[] {
    const alertOf = (id: string) => this.parts.book.records.get(id)!.alert!;
    const again = this.#batch.filter((id) => this.#waiting.has(id));
    if (again.length > 0) return again.map(alertOf);
    const alerts: Alert[] = [];
    let room = this.destination.batch.bytes ?? Infinity;
    for (const id of this.#waiting) {
      if (room < Infinity) room -= Buffer.byteLength(JSON.stringify(alertOf(id))) + 1;
      if (alerts.length > 0 && (room < 0 || alerts.length === this.#batchSize)) break;
      alerts.push(alertOf(id));
    }
    return alerts;
  }

  /** Sends a batch, and says how long to wait before the next. */
  async #attempt(alerts: readonly Alert[]): Promise<number> {
    const { destination, name, parts: { book, closed, notify } } = this;
    this.#batch = alerts.map(({ id }) => id);
    const firing = destination.firing && { firedAt: Date.now() };
    try {
      await destination.send(alerts, closed, firing && alerts.map(() => firing.firedAt));
    } catch (error) {
      return closed.aborted ? 0 : this.#noteFailure(error);
    }
    if (this.#failures > 0) {
      notify({ level: "info", kind: "alerts", message: `Sending alerts to ${name} again` });
    }
    this.#failures = 0;
    this.sent += alerts.length;
    this.#batchSize = Math.min(2 * this.#batchSize, destination.batch.alerts);
    await book.edit(this.#batch.map((id): Edit => [
      id,
      (old) => old && { ...old, ...firing, sent: [...new Set([...old.sent, name])] },
    ]));
    this.#batch = [];
    return destination.pauseMs ?? 0;
  }

  #noteFailure(error: unknown): number {
    const { message: cause, advice } = asDeliveryError(error);
    this.failed += this.#batch.length;
    if (advice.isPermanent && advice.blamesContent && this.#batch.length === 1) {
      this.#rest(this.#batch[0], cause);
      return FIRST_WAIT_MS;
    }
    if (advice.blamesContent) {
      // Smaller batches, from the back of the queue: one bad alert must not hold up the rest.
      for (const id of this.#batch) if (this.#waiting.delete(id)) this.#waiting.add(id);
      this.#batchSize = Math.ceil(this.#batch.length / 2);
      this.#batch = [];
    }
    const backoff = Math.min(FIRST_WAIT_MS * 2 ** this.#failures++, LONGEST_WAIT_MS);
    const least = advice.isPermanent && !advice.blamesContent ? PERMANENT_WAIT_MS : 0;
    const waitMs = Math.max(backoff * (1 - Math.random() / 4), advice.waitMs ?? 0, least);
    const outlook = `${this.waiting} wait, and the next try is in ${Math.ceil(waitMs / 1000)} s`;
    const message = `Cannot send alerts to ${this.name}: ${cause}; ${outlook}`;
    this.parts.notify({ level: "warning", kind: "alerts", message });
    return waitMs;
  }

  #rest(id: string, cause: string): void {
    if (this.#waiting.delete(id)) this.#resting.add(id);
    setTimeout(() => this.#resting.delete(id) && this.#note(id), PERMANENT_WAIT_MS).unref();
    const message = `Cannot send an alert to ${this.name}: ${cause}; its next try is in an hour`;
    this.parts.notify({ level: "warning", kind: "alerts", message });
  }
}
