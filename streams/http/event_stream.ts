import { interval, Subscription, takeWhile } from "../deps/rxjs.ts";
import { MonitorError } from "../monitor/contract/monitor_error.ts";
import type { AppParts } from "./app_parts.ts";
import { SendQueue } from "./send_queue.ts";

const QUEUE_BYTES = 64 << 10;
const HEARTBEAT = ": heartbeat\n\n";

/**
 * A watch's updates and alerts as server-sent events. At most 64 KiB and one update wait for a client. One
 * that falls further behind is no longer followed; when it reads again it is resumed as if it had
 * reconnected, with the changes that it missed or a fresh snapshot. `lastId` is the last update
 * that the client saw.
 */
export function eventStream(
  { monitor, settings: { heartbeatMs }, budget, telemetry }: AppParts,
  { id, lastId }: { id: string; lastId: string | undefined },
): ReadableStream<Uint8Array> {
  telemetry.openStreams++;
  const lifetime = new Subscription(() => telemetry.openStreams--);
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
        if (!(error instanceof MonitorError)) telemetry.log.failure(error);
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
