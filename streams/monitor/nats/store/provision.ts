import { isDeepStrictEqual } from "node:util";
import { show } from "../../../../lib/edge.ts";
import {
  JetStreamApiCodes,
  JetStreamApiError,
  type StreamConfig,
} from "../../../deps/nats_jetstream.ts";
import { type KV, Kvm } from "../../../deps/nats_kv.ts";
import { type Link, PATIENCE } from "../link.ts";
import type { NatsMonitorOptions } from "../options.ts";

// Watches and records are small beside the events.
const BUCKET_SHARE = 0.1;
const LEAST_BYTES = 100_000;

/** How the stream and the bucket are to be kept. Replicas and sizes left out stay as they are. */
export type Provisions = Pick<
  NatsMonitorOptions,
  "replicas" | "maxBytes" | "retain" | "retainStrictly"
>;

/** Throws for a number of replicas or a size that JetStream cannot provide. */
export function checkProvisions({ replicas = 1, maxBytes = LEAST_BYTES }: Provisions): void {
  if (![1, 2, 3, 4, 5].includes(replicas)) {
    throw new RangeError(`The number of replicas must be from 1 to 5, got ${show(replicas)}`);
  }
  if (Number.isSafeInteger(maxBytes) && maxBytes >= LEAST_BYTES) return;
  const needed = `a whole number of bytes from ${LEAST_BYTES}`;
  throw new RangeError(`The most to store in NATS must be ${needed}, got ${show(maxBytes)}`);
}

/** Makes the stream and the bucket unless they are there, and gives the bucket. */
export async function provision(link: Link, { replicas, maxBytes }: Provisions): Promise<KV> {
  const { manager: { streams }, names, connection } = link;
  if (!connection.info?.jetstream && connection.info?.cluster === undefined) {
    throw new Error("The NATS server has no JetStream; start it with --jetstream");
  }
  // A cluster that has just started needs some seconds to elect its leaders.
  const ask = <T>(request: () => Promise<T>) => link.ask(request, PATIENCE.start);
  const subjects = [names.edges, names.log];
  const settings = (share: number): Partial<StreamConfig> => ({
    ...replicas !== undefined && { num_replicas: replicas },
    // A full stream must refuse new messages, and not drop old ones.
    ...maxBytes !== undefined && { max_bytes: Math.round(share * maxBytes), discard: "new" },
  });
  const [ofStream, ofBucket] = [settings(1 - BUCKET_SHARE), settings(BUCKET_SHARE)];
  const settle = async ({ config }: { config: StreamConfig }, wanted: Partial<StreamConfig>) => {
    const settled = { ...config, ...wanted };
    refuseIfForgetful(settled);
    if (!isDeepStrictEqual(settled, config)) await ask(() => streams.update(config.name, wanted));
  };

  const events = await ask(() =>
    streams.info(names.stream).catch((error) => {
      if (!isMissing(error)) throw error;
      return streams.add({ name: names.stream, subjects, num_replicas: 1, ...ofStream });
    })
  );
  if (String(events.config.subjects?.toSorted()) !== String(subjects)) {
    const needed = `the subjects ${subjects.join(" and ")}`;
    throw new Error(`The stream "${names.stream}" must have just ${needed}; choose another prefix`);
  }
  await settle(events, ofStream);
  const bucket = await ask(() =>
    new Kvm(link.jetstream).create(names.bucket, {
      replicas: replicas ?? 1,
      max_bytes: ofBucket.max_bytes ?? -1,
    })
  );
  await settle(await ask(() => streams.info(names.bucketStream)), ofBucket);
  return bucket;
}

function isMissing(error: unknown): boolean {
  return error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;
}

// If the stream dropped messages by itself, nodes that start at different times would disagree.
function refuseIfForgetful(config: StreamConfig): void {
  const { name, retention, max_age, discard, max_msgs, max_bytes, subjects } = config;
  const isCapped = (discard === "old" && (max_msgs > 0 || max_bytes > 0)) ||
    (config.max_msgs_per_subject > 0 && !subjects[0].startsWith("$KV."));
  if (retention === "limits" && max_age === 0 && !isCapped) return;
  throw new Error(
    `The stream "${name}" drops messages by itself. Remove its limits, and let the monitor's ` +
      "retention drop old events",
  );
}
