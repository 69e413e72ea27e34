import { show } from "../../../lib/edge.ts";
import type { Message } from "../../monitor/contract/requests.ts";
import type { StoredEvent } from "../../monitor/contract/store.ts";
import { counted } from "../../values/input_error.ts";
import { HttpError } from "../errors.ts";
import { contentOf, mediaType, textOf } from "./body.ts";
import { emptyBody, formatOf, openerOf } from "./file_types.ts";
import { ignoredFields, isExport, jsonEvents, unmendedName } from "./json_events.ts";
import type { Post, Reading } from "./post.ts";

const LINE_ENDS = [0x0a, 0x0d];
const ONE_LINE = " (the body has no line break; curl keeps a file's with --data-binary @FILE)";

/** Reads a whole body, and stores its events all or none. */
export async function storeWhole(post: Post): Promise<object> {
  const receipt = await post.parts.monitor.append(await readWhole(post));
  post.record();
  return post.answer(receipt);
}

/** The events in a whole body. `sent` is its bytes, if they have been taken already. */
export async function readWhole(post: Post, sent?: Uint8Array): Promise<StoredEvent[]> {
  const { body, reading, parts: { monitor } } = post;
  const bytes = await contentOf(body, sent);
  const opener = openerOf(bytes);
  if (opener === undefined) throw emptyBody();
  const type = mediaType(body.context);
  const format = formatOf(type, opener);
  const isJson = type.includes("json") || (format === undefined && "{[".includes(opener));
  const isPlain = isJson && Object.keys(reading).every((name) => name === "timeUnit");
  const json = isPlain ? jsonEvents(textOf(bytes), monitor.limits.eventsPerRequest) : undefined;
  if (!isPlain || isExport(json)) return await readFile(post, bytes, format);

  const { tags } = monitor.intake;
  const overLimitBefore = tags.overLimit;
  const events = monitor.intake.request(json as Message[], reading.timeUnit);
  if (tags.overLimit > overLimitBefore) {
    const cut = counted(tags.overLimit - overLimitBefore, "tag");
    post.notice(`cut or left out ${cut} for the limits on a message's tags`);
  }
  const suggestRows = (text: string) =>
    post.notice(`${text}; ?format=json reads the events as a file's rows`, [
      { name: "format", value: "json" },
    ]);
  for (const field of ignoredFields(json as Message[])) {
    suggestRows(`ignored the field ${show(field)}`);
  }
  const name = unmendedName(json as Message[]);
  if (name !== undefined) {
    suggestRows(`kept names such as ${show(name)} as typed, not as in a file`);
  }
  return events;
}

async function readFile(post: Post, bytes: Uint8Array, format: Reading["format"]) {
  const { monitor, settings } = post.parts;
  const most = monitor.limits.eventsPerRequest;
  const batches: StoredEvent[][] = [];
  try {
    for await (
      const batch of post.read([bytes], { format, mostExpandedBytes: settings.bodyBytes })
    ) {
      if (post.events > most) break;
      batches.push(post.admit(batch));
    }
  } catch (error) {
    const isOneLine = !LINE_ENDS.some((byte) => bytes.includes(byte));
    if (error instanceof HttpError && isOneLine && !"{[<".includes(openerOf(bytes)!)) {
      error.message += ONE_LINE;
    }
    throw error;
  }
  if (post.events > most) {
    const limit = `the limit "eventsPerRequest" (${most})`;
    throw new HttpError(413, `The file exceeds ${limit}; send it with ?resumable, or in parts`);
  }
  return batches.flat();
}
