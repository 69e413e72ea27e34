import { MonitorError } from "../../contract/monitor_error.ts";

/** The newest version of what nodes write to the stream and the bucket. It adds tags and topics. */
export const NEWEST_FORMAT = 3;

/** The version in which nodes write what neither needs the newest nor fits the first. */
export const FORMAT = 2;

/** What this version can express is still written in it, so that older nodes go on reading. */
export const FIRST_FORMAT = 1;

/** A message that a later version wrote. Skipping it would make every answer wrong. */
export class NewerFormat extends MonitorError {}

const decoder = new TextDecoder("utf-8", { fatal: true });
const encoder = new TextEncoder();

export function toBytes(value: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}

/** The JSON value in a message's body, or `undefined` if it is not JSON. */
export function fromBytes(data: Uint8Array): unknown {
  try {
    return JSON.parse(decoder.decode(data));
  } catch {
    return undefined;
  }
}

/** Whether all the fields of an object that JSON would keep are among these. */
export function hasOnly(fields: readonly string[], object: object): boolean {
  return Object.entries(object).every(([key, value]) =>
    value === undefined || fields.includes(key)
  );
}

/** The fields of a record that a node wrote, or nothing if it is none. Throws if it is too new. */
export function fieldsOf(
  { data, seq, info }: { data: Uint8Array; seq: number; info: { stream: string } },
): Record<string, unknown> | undefined {
  const fields = Object(fromBytes(data));
  if (!Number.isInteger(fields.format) || fields.format < FIRST_FORMAT) return undefined;
  if (fields.format <= NEWEST_FORMAT) return fields;
  throw new NewerFormat(
    "unavailable",
    `Message ${seq} of the NATS stream "${info.stream}" has format ${fields.format}, and this ` +
      `node reads only up to ${NEWEST_FORMAT}. Upgrade the node, or delete the message`,
  );
}
