import type { NamedEdge } from "../../lib/edge.ts";
import { MonitorError } from "../monitor/contract/monitor_error.ts";
import { exactSeconds } from "../values/time.ts";
import type { AppParts } from "./app_parts.ts";

// What an export holds: a batch of lines, and the place of every event in the order.
const BATCH_BYTES = 256 << 10;
const BYTES_PER_EVENT = 4;
const PLAIN_NAME = /^[\w.@+-]*$/;
const ENCODER = new TextEncoder();

/**
 * Events as JSON lines, no faster than the client reads them. An evicted export fails instead of
 * ending, since a client would take the lines so far for all of them.
 */
export function eventExport(
  { monitor, budget }: AppParts,
  events: AsyncIterable<NamedEdge[]>,
): ReadableStream<Uint8Array> {
  const batches = events[Symbol.asyncIterator]();
  let queue: ReadableStreamDefaultController<Uint8Array>;
  const lease = budget.lease(() => {
    const message = "An export had stalled, and was broken off to make room";
    queue.error(new MonitorError("unavailable", message));
    batches.return?.();
  });
  const held = BATCH_BYTES + BYTES_PER_EVENT * monitor.status().events;
  if (!lease.add(Math.min(held, budget.limit / 4))) throw budget.refusal();

  return new ReadableStream({
    start: (controller) => void (queue = controller),
    async pull() {
      lease.touch();
      const { done, value } = await batches.next();
      if (!done) return queue.enqueue(ENCODER.encode(value.map(lineOf).join("")));
      lease.release();
      queue.close();
    },
    async cancel() {
      lease.release();
      await batches.return?.();
    },
  }, { highWaterMark: 0 });
}

// Each field is written so that the readers, and `POST /events`, read back the same event.
function lineOf({ from, to, time, arrival, id, tags }: NamedEdge): string {
  const event = {
    from,
    to: PLAIN_NAME.test(to) ? to : [to],
    time: exactSeconds(time),
    arrival: arrival === undefined ? undefined : exactSeconds(arrival),
    id,
    tags,
  };
  return `${JSON.stringify(event)}\n`;
}
