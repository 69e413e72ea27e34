import type { Message } from "../../monitor/contract/requests.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { contentOf, mediaType, textOf } from "./body.ts";
import { emptyBody, formatOf, openerOf } from "./file_types.ts";
import type { IncomingBody } from "./incoming.ts";
import { jsonEvents } from "./json_events.ts";
import { PostedFile, type Reading } from "./posted_file.ts";

const EVENT_FIELDS = ["from", "to", "time"];
const LINE_ENDS = [0x0a, 0x0d];
const ONE_LINE = " (the body has no line break; curl keeps a file's with --data-binary @FILE)";

/** Reads a whole body, and stores its events all or none. */
export async function storeWhole(
  parts: AppParts,
  body: IncomingBody,
  reading: Reading,
): Promise<object> {
  const bytes = await contentOf(body);
  const opener = openerOf(bytes);
  if (opener === undefined) throw emptyBody();
  const type = mediaType(body.context);
  const format = formatOf(type, opener);
  const isJson = type.includes("json") || (format === undefined && "{[".includes(opener));
  const asFile = () => storeFile(parts, new PostedFile(parts, body, { format, ...reading }), bytes);
  if (!isJson || Object.keys(reading).some((name) => name !== "timeUnit")) return await asFile();

  const { monitor } = parts;
  const json = jsonEvents(textOf(bytes), monitor.limits.eventsPerRequest);
  return isExport(json) ? await asFile() : await monitor.ingest(json as Message[], reading);
}

// JSON whose first object has none of an event's fields is some program's export.
function isExport(json: unknown): boolean {
  const first: unknown = Array.isArray(json) ? json[0] : json;
  return typeof first === "object" && first !== null && Object.keys(first).length > 0 &&
    !EVENT_FIELDS.some((field) => field in first);
}

async function storeFile(parts: AppParts, file: PostedFile, bytes: Uint8Array): Promise<object> {
  const { monitor, settings } = parts;
  const most = monitor.limits.eventsPerRequest;
  const batches: Message[][] = [];
  try {
    for await (const batch of file.read([bytes], settings.bodyBytes)) {
      batches.push(batch);
      if (file.events > most) break;
    }
  } catch (error) {
    const isOneLine = !LINE_ENDS.some((byte) => bytes.includes(byte));
    if (error instanceof HttpError && isOneLine && !"{[<".includes(openerOf(bytes)!)) {
      error.message += ONE_LINE;
    }
    throw error;
  }
  if (file.events > most) {
    const limit = `the limit "eventsPerRequest" (${most})`;
    throw new HttpError(413, `The file exceeds ${limit}; send it with ?resumable, or in parts`);
  }
  const receipt = await monitor.ingest(batches.flat(), { timeUnit: "s" });
  file.record();
  return { ...receipt, ...file.remarks };
}
