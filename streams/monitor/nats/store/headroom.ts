import type { StreamConfig } from "../../../deps/nats_jetstream.ts";
import { type Link, StorageFull } from "../link.ts";

// More than a stored message takes beside its body: its subject, our headers and the server's own.
const BYTES_AROUND_BODY = 256;
// Writers that do not know of each other share this part of the limit, and so does a prune.
const RESERVE = 0.005;

/**
 * Throws unless messages fit well within a stream's `max_bytes`. The server cannot be left to refuse
 * them: older ones count only the body, and then drop the oldest message to make up for the rest.
 */
export async function demandHeadroom(
  link: Link,
  { name, max_bytes: limit }: StreamConfig,
  { bodies, mayUseReserve }: { bodies: readonly Uint8Array[]; mayUseReserve?: boolean },
): Promise<void> {
  if (limit <= 0 || bodies.length === 0) return;
  const { config, state } = await link.ask(() => link.manager.streams.info(name));
  const needed = bodies.reduce((sum, { length }) => sum + length + BYTES_AROUND_BODY, 0);
  const usable = config.max_bytes * (mayUseReserve ? 1 : 1 - RESERVE);
  if (config.max_bytes <= 0 || state.bytes + needed <= usable) return;
  throw new StorageFull(`"${name}" has reached its max_bytes`);
}
