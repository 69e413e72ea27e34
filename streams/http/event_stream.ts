import { interval, Subscription, takeWhile } from "../deps/rxjs.ts";
import type { Monitor } from "../monitor/monitor.ts";
import { MonitorError } from "../monitor/contract/monitor_error.ts";
import type { ByteBudget } from "./byte_budget.ts";
import { SendQueue } from "./send_queue.ts";
import type { Log } from "./telemetry.ts";

export interface EventStreamOptions {
  readonly watchId: string;
  /** The last update that the client saw. */
  readonly lastId: string | undefined;
  readonly heartbeatMs: number;
  readonly budget: ByteBudget;
  readonly log: Log;
  /** Called once, when either side has ended the stream. */
  onEnd(): void;
}

const QUEUE_BYTES = 64 << 10;
const HEARTBEAT = ": heartbeat\n\n";

/**
 * A watch's updates and alerts as server-sent events. At most 64 KiB and one update wait for a client. One
 * that falls further behind is no longer followed; when it reads again it is resumed as if it had
 * reconnected, with the changes that it missed or a fresh snapshot.
 */
export function eventStream(
  monitor: Monitor,
  options: EventStreamOptions,
): ReadableStream<Uint8Array> {
  const { watchId: id, heartbeatMs, budget, log, onEnd } = options;
  const lifetime = new Subscription(onEnd);
  let { lastId } = options;
  let isBehind = false;
  const queue = new SendQueue(budget, {
    onEmpty: () => isBehind && follow(),
    onAbandoned: () => lifetime.unsubscribe(),
  });
  const hasRoom = () => queue.size < QUEUE_BYTES;

  function send(update: { event: string; id?: string; data: object }): void {
    lastId = update.id ?? lastId;
    const idLine = update.id === undefined ? "" : `id: ${update.id}\n`;
    queue.write(`event: ${update.event}\n${idLine}data: ${JSON.stringify(update.data)}\n\n`);
  }

  function end(): void {
    lifetime.unsubscribe();
    queue.end();
  }

  function follow(): void {
    isBehind = false;
    const updates = monitor.updates(id, lastId).pipe(takeWhile(() => {
      isBehind = !hasRoom();
      return !isBehind;
    }));
    const following = updates.subscribe({
      next: send,
      complete: () => isBehind || end(),
      // After any other error the client reconnects, and is then told what is wrong.
      error(error) {
        if (!(error instanceof MonitorError)) log.failure(error);
        else if (error.code === "not-found") send({ event: "removed", data: { id } });
        end();
      },
    });
    following.add(interval(heartbeatMs).subscribe(() => hasRoom() && queue.write(HEARTBEAT)));
    lifetime.add(following);
  }

  // Some servers hold the headers back until the first bytes.
  if (lastId !== undefined) queue.write(HEARTBEAT);
  // Alerts cannot be resumed, so they are queued for a client that is behind too.
  lifetime.add(monitor.alerts(id).subscribe((alert) => send({ event: "alert", data: alert })));
  follow();
  return queue.stream;
}
