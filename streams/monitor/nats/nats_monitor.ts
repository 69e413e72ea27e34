import type { Monitor } from "../monitor.ts";
import { MONITOR_OPTIONS } from "../intake/option_names.ts";
import { Link } from "./link.ts";
import { checkOptionNames, type NatsMonitorOptions } from "./options.ts";
import { Shard } from "./shards/shard.ts";
import { ShardedMonitor } from "./shards/sharded_monitor.ts";
import { JetStreamStore } from "./store/jetstream_store.ts";
import { checkProvisions } from "./store/provision.ts";

// JSON may spend six bytes on a character, and an event has two names and an id.
const BYTES_PER_ID_CHARACTER = 18;
const BYTES_AROUND_IDS = 256;

/**
 * Starts one node of a monitor on NATS JetStream, and resolves once it has read the log. It tracks
 * only its shard's watches, but answers for all of them. Close it to let go of the connection.
 */
export async function natsMonitor(options: NatsMonitorOptions): Promise<Monitor> {
  checkOptionNames(options, {
    others: ["shard", "replicas", "maxBytes", ...MONITOR_OPTIONS],
    action: "Cannot start a monitor",
  });
  const shard = Shard.parse(options.shard);
  checkProvisions(options);
  const link = await Link.open(options);
  const store = new JetStreamStore(link, options);
  let monitor: ShardedMonitor | undefined;
  try {
    monitor = new ShardedMonitor({ link, store, shard }, options);
    checkRoom(link, monitor.limits.idLength);
    await monitor.join();
    return monitor;
  } catch (error) {
    await (monitor ?? link).close();
    throw error;
  }
}

// A request can be split over several messages, but an event cannot. One that did not fit would
// fail every request that shares its commit.
function checkRoom({ room }: Link, idLength: number): void {
  if (idLength * BYTES_PER_ID_CHARACTER + BYTES_AROUND_IDS <= room) return;
  throw new RangeError(
    `An event within the limit "idLength" (${idLength}) might not fit a NATS message; lower the ` +
      "limit, or raise the server's max_payload",
  );
}
