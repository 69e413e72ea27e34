import { type NamedEdge, namedEdge } from "../../../lib/edge.ts";
import { Kvm } from "../../deps/nats_kv.ts";
import { Observable } from "../../deps/rxjs.ts";
import { EventLog } from "../log/event_log.ts";
import { TOMBSTONE } from "../contract/records.ts";
import { EMPTY_RECEIPT } from "../writes/receipts.ts";
import { Link } from "./link.ts";
import { checkOptionNames, type NatsOptions } from "./options.ts";
import { Bucket } from "./store/bucket.ts";
import { NewerFormat } from "./store/format.ts";
import { Gaps, LostMessages } from "./store/gaps.ts";
import { Ledger } from "./store/ledger.ts";
import { PeriodicCheck } from "./store/periodic_check.ts";
import { StreamReader } from "./store/stream_reader.ts";

const CATCH_UP_MS = 2000;

/**
 * The edges in a monitor's stream, from its beginning and then as they come, in the order they
 * were stored: late and repeated ones too, but none that were deleted or erased. It never
 * completes, and outlasts a lost connection. It fails if the stream cannot be read at the start, on
 * a message of a newer format, and where the stream has lost messages.
 */
export function natsEdges(options: NatsOptions): Observable<NamedEdge> {
  checkOptionNames(options, { action: "Cannot read edges from NATS" });
  return new Observable((subscriber) => {
    async function follow(link: Link): Promise<void> {
      // This log is given tombstones and no events, to tell which events were erased.
      const erased = new EventLog();
      const ledger = new Ledger(link.names, {
        events(events) {
          for (const event of events) {
            if (erased.isErased(event)) continue;
            const { from, to, time, arrival, key, tags } = event;
            const id = typeof key === "string" ? key : undefined;
            subscriber.next(namedEdge(from, to, time, arrival, id, tags));
          }
          return EMPTY_RECEIPT;
        },
        horizon() {},
      });
      subscriber.add(() => void link.close());
      const bucket = await readBucket(link, (tombstone) => erased.erase(tombstone));
      const gaps = bucket && new Gaps(link, bucket);
      const edges = new StreamReader(link, {
        stream: link.names.stream,
        apply: (message) => ledger.apply(message),
        gaps: gaps &&
          { pass: (gap) => gaps.explains(gap), investigate: (gap) => gaps.investigate(gap) },
      });
      const catchingUp = new PeriodicCheck(async () => {
        for (const reader of [bucket, edges]) await reader?.catchUp().catch(failIfLasting);
      }, CATCH_UP_MS);
      subscriber.add(() => void catchingUp.stop());
      if (subscriber.closed) return;
      catchingUp.start();
      await edges.catchUp();
    }
    function failIfLasting(error: unknown): void {
      if (error instanceof NewerFormat || error instanceof LostMessages) subscriber.error(error);
    }
    Link.open(options).then(follow).catch((error) => subscriber.error(error));
  });
}

/** The bucket, once read. A user who may read only the stream gets none, and that as it is stored. */
async function readBucket(
  link: Link,
  hear: (tombstone: string) => void,
): Promise<Bucket | undefined> {
  const bucket = new Bucket(link, await new Kvm(link.jetstream).open(link.names.bucket), {
    record({ kind, key }) {
      if (kind === TOMBSTONE) hear(key);
    },
  });
  try {
    await bucket.catchUp();
    return bucket;
  } catch (error) {
    if (!/permissions violation/i.test((error as Error).message)) throw error;
  }
}
