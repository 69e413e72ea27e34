import { type NamedEdge, namedEdge } from "../../../lib/edge.ts";
import { Observable } from "../../deps/rxjs.ts";
import { EventLog } from "../log/event_log.ts";
import { TOMBSTONE } from "../contract/records.ts";
import { EMPTY_RECEIPT } from "../writes/receipts.ts";
import { Link } from "./link.ts";
import { checkOptionNames, type NatsOptions } from "./options.ts";
import { contentOf, keyOf } from "./store/bucket_entries.ts";
import { NewerFormat } from "./store/format.ts";
import { Ledger } from "./store/ledger.ts";
import { PeriodicCheck } from "./store/periodic_check.ts";
import { StreamReader } from "./store/stream_reader.ts";

const CATCH_UP_MS = 2000;

/**
 * The edges in a monitor's stream, from its beginning and then as they come, in the order they
 * were stored: late and repeated ones too, but none that were deleted or erased. It never
 * completes, and outlasts a lost connection. It fails if the stream cannot be read at the start, or
 * on a message of a newer format.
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
            const { from, to, time, arrival, key } = event;
            const id = typeof key === "string" ? key : undefined;
            subscriber.next(namedEdge(from, to, time, arrival, id));
          }
          return EMPTY_RECEIPT;
        },
        horizon() {},
      });
      const { stream } = link.names;
      const edges = new StreamReader(link, { stream, apply: (message) => ledger.apply(message) });
      const readers = [edges];
      const catchingUp = new PeriodicCheck(async () => {
        for (const reader of readers) await reader.catchUp().catch(failIfNewer);
      }, CATCH_UP_MS);
      subscriber.add(() => void Promise.all([catchingUp.stop(), link.close()]));

      const tombstones = tombstoneReader(link, (tombstone) => erased.erase(tombstone));
      await tombstones.catchUp().then(() => readers.unshift(tombstones), ignoreIfForbidden);
      if (subscriber.closed) return;
      catchingUp.start();
      await edges.catchUp();
    }
    function failIfNewer(error: unknown): void {
      if (error instanceof NewerFormat) subscriber.error(error);
    }
    Link.open(options).then(follow).catch((error) => subscriber.error(error));
  });
}

function tombstoneReader(link: Link, hear: (tombstone: string) => void): StreamReader {
  return new StreamReader(link, {
    stream: link.names.bucketStream,
    apply(message) {
      const content = contentOf(keyOf(message), message);
      if (content === undefined || !("record" in content)) return;
      if (content.record.kind === TOMBSTONE) hear(content.record.key);
    },
  });
}

// A user who may read only the stream gets it as it is stored.
function ignoreIfForbidden(error: Error): void {
  if (!/permissions violation/i.test(error.message)) throw error;
}
