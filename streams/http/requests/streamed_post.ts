import { closed, type MonitorError } from "../../monitor/contract/monitor_error.ts";
import type { Message } from "../../monitor/contract/requests.ts";
import type { AppParts } from "../app_parts.ts";
import { asHttpError } from "../errors.ts";
import { checkEncoding, mediaType } from "./body.ts";
import { emptyBody, formatOf, openerOf } from "./file_types.ts";
import type { IncomingBody } from "./incoming.ts";
import { PostedFile, type Reading } from "./posted_file.ts";

const SAMPLE_EVENTS = 10;

/** Stores a file's events as they come. What was stored stays, whatever fails later. */
export function storeStreamed(parts: AppParts, body: IncomingBody, reading: Reading) {
  return readStreamed(parts, body, reading, async (file, batches) => {
    const backlog = Promise.withResolvers<void>();
    let [taken, isWhole, isFirstInvalid] = [0, false, true];
    function skipInvalid({ message }: MonitorError) {
      file.skip();
      if (isFirstInvalid) file.notice(`skipped: ${message}`);
      isFirstInvalid = false;
    }
    async function* untilWhole() {
      yield* batches;
      isWhole = true;
    }
    try {
      const receipt = await parts.monitor.load(untilWhole(), {
        ...{ resumable: true, waitsForStore: false, timeUnit: "s", backlog: backlog.promise },
        onStored: (events) => taken = events,
        onInvalid: reading.skipBadRows ? skipInvalid : undefined,
      });
      // A monitor that closes stops its feeds, which then resolve with what they have.
      if (!isWhole || taken < file.events) throw closed();
      return receipt;
    } catch (error) {
      const refusal = asHttpError(error);
      throw refusal.status === 500 ? error : refusal.with({ taken });
    } finally {
      backlog.resolve();
      if (taken > 0 || isWhole) file.record();
    }
  });
}

/** Reads a file to its end and stores nothing, to show what its options would make of it. */
export function preview(parts: AppParts, body: IncomingBody, reading: Reading) {
  return readStreamed(parts, body, reading, async (file, batches) => {
    const sample: Message[] = [];
    for await (const batch of batches) {
      const wanted = batch.slice(0, SAMPLE_EVENTS - sample.length);
      sample.push(...wanted.map((event) => ({ ...event, to: String(event.to) })));
    }
    return { events: file.events, sample };
  });
}

async function readStreamed(
  parts: AppParts,
  body: IncomingBody,
  reading: Reading,
  take: (file: PostedFile, batches: AsyncIterable<Message[]>) => Promise<object>,
): Promise<object> {
  checkEncoding(body.context);
  const first = await body.next("fileBytes");
  if (!first?.length) throw emptyBody();
  const format = formatOf(mediaType(body.context), openerOf(first));
  // A reader's buffers and a batch of events take about as much as a whole body does.
  body.hold(Math.min(parts.settings.bodyBytes, parts.settings.bytesInFlight / 4));
  const file = new PostedFile(parts, body, { format, ...reading });
  try {
    const answer = await take(file, file.read(chunksOf(body, first), parts.settings.fileBytes));
    return { ...answer, ...file.remarks };
  } catch (error) {
    // A browser that is answered while it still sends reports a network error, not the answer.
    if (asHttpError(error).status < 500) await drain(body);
    throw error;
  }
}

async function* chunksOf(body: IncomingBody, first: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let chunk: Uint8Array | undefined = first; chunk; chunk = await body.next("fileBytes")) {
    yield chunk;
  }
}

async function drain(body: IncomingBody): Promise<void> {
  while (await body.next("fileBytes").catch(() => undefined));
}
