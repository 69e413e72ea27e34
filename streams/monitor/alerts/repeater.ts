import type { Alert } from "../contract/alert.ts";
import { type AlertDestination, asDeliveryError, type Member } from "../contract/destination.ts";
import type { Notify } from "../contract/notices.ts";
import { every } from "../resources/pacing.ts";
import type { AlertBook } from "./alert_book.ts";

interface RepeaterParts {
  readonly book: AlertBook;
  readonly firing: Required<AlertDestination>["firing"];
  readonly batchSize: number;
  readonly closed: AbortSignal;
  readonly notify: Notify;
  tracks(id: string): boolean;
  isSender(): boolean;
}

/**
 * Sends the alerts that still fire to one member of a destination, again and again. So a member
 * that has restarted, or that missed them, soon has them all.
 */
export class Repeater {
  #round: Promise<void> | undefined;
  #isFailing = false;

  constructor(
    private readonly member: Member,
    private readonly parts: RepeaterParts,
  ) {
    const stop = every(parts.firing.repeatMs, () => {
      this.#round ??= this.#repeatAll().finally(() => this.#round = undefined);
    });
    parts.closed.addEventListener("abort", stop);
  }

  async #repeatAll(): Promise<void> {
    const { member, parts: { closed, notify } } = this;
    try {
      for (const { alerts, firedAt } of this.#batches()) {
        await member.send(alerts, closed, firedAt);
        const message = `Repeating alerts to ${member.name} again`;
        if (this.#isFailing) notify({ level: "info", kind: "alerts", message });
        this.#isFailing = false;
      }
    } catch (error) {
      if (closed.aborted) return;
      const message = `Cannot repeat alerts to ${member.name}: ${asDeliveryError(error).message}`;
      if (!this.#isFailing) notify({ level: "warning", kind: "alerts", message });
      this.#isFailing = true;
    }
  }

  // A batch is read just before it is sent, so that it has no name that was erased meanwhile.
  *#batches(): Generator<{ alerts: Alert[]; firedAt: number[] }> {
    const { book, tracks, isSender, firing, batchSize } = this.parts;
    let batch = { alerts: [] as Alert[], firedAt: [] as number[] };
    const earliest = Date.now() - firing.lastsMs;
    for (const { alert, watch, firedAt = -Infinity } of book.records.values()) {
      if (alert === undefined || !(firedAt > earliest) || !tracks(watch) || !isSender()) continue;
      batch.firedAt.push(firedAt);
      if (batch.alerts.push(alert) < batchSize) continue;
      yield batch;
      batch = { alerts: [], firedAt: [] };
    }
    if (batch.alerts.length > 0) yield batch;
  }
}
