import type { StreamConfig } from "../../../deps/nats_jetstream.ts";

/** Why old events could never leave the stream, if so. `purpose` names what needs them to. */
export function obstacleInStream(config: StreamConfig, purpose: string): string | undefined {
  if (!config.deny_delete) return undefined;
  return `The NATS stream "${config.name}" has deny_delete, so ${purpose} would leave the events ` +
    "in it for ever. NATS cannot unset that; move to another prefix, whose stream allows deletion";
}

/** Why a name could not leave the bucket, if so. `purpose` names what needs it to. */
export function obstacleInBucket(config: StreamConfig, purpose: string): string | undefined {
  const { name, max_msgs_per_subject: history } = config;
  if (history === 1) return undefined;
  return `The NATS bucket "${name.replace(/^KV_/, "")}" has a history of ` +
    `${history > 0 ? history : "all"} values, so ${purpose} would leave names in the older ones. ` +
    `Set its history to 1: nats stream edit ${name} --max-msgs-per-subject 1`;
}
