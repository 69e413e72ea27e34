import type { NamedEdge } from "../../../lib/edge.ts";
import { closed } from "../../monitor/contract/monitor_error.ts";
import type { Receipt } from "../../monitor/contract/store.ts";
import { asHttpError } from "../errors.ts";
import { checkEncoding, mediaType } from "./body.ts";
import { emptyBody, formatOf, openerOf } from "./file_types.ts";
import type { Post } from "./post.ts";

/** Stores a file's events as they come. What was stored stays, whatever fails later. */
export function storeStreamed(
  post: Post,
  mark = (batch: NamedEdge[]): NamedEdge[] => batch,
): Promise<Receipt> {
  return readStreamed(post, [], async (batches) => {
    const backlog = Promise.withResolvers<void>();
    let [taken, isWhole] = [0, false];
    async function* untilWhole() {
      for await (const batch of batches) yield mark(batch);
      isWhole = true;
    }
    try {
      const receipt = await post.parts.monitor.load(untilWhole(), {
        ...{ resumable: true, waitsForStore: false, isNormal: true, backlog: backlog.promise },
        onStored: (events) => taken = events,
        onInvalid: post.reading.skipBadRows ? post.onInvalid : undefined,
      });
      // A monitor that closes stops its feeds, which then resolve with what they have.
      if (!isWhole || taken < post.events) throw closed();
      return post.answer(receipt);
    } catch (error) {
      const refusal = asHttpError(error);
      throw refusal.status === 500 ? error : refusal.with({ taken });
    } finally {
      backlog.resolve();
      if (taken > 0 || isWhole) post.record();
    }
  });
}

/** Hands `take` a body's edges as they come. `head` is what has been taken from it before. */
export async function readStreamed<Answer>(
  post: Post,
  head: Uint8Array[],
  take: (batches: AsyncIterable<NamedEdge[]>) => Promise<Answer>,
): Promise<Answer> {
  const { body, parts: { settings } } = post;
  checkEncoding(body.context);
  const next = async () => head.shift() ?? await body.next("fileBytes");
  const first = await next();
  if (!first?.length) throw emptyBody();
  const format = formatOf(mediaType(body.context), openerOf(first));
  // A reader's buffers and a batch of events take about as much as a whole body does.
  body.hold(Math.min(settings.bodyBytes, settings.bytesInFlight / 4));
  async function* chunks() {
    for (let chunk = first; chunk; chunk = await next()) yield chunk;
  }
  try {
    return await take(post.read(chunks(), { format, mostExpandedBytes: settings.fileBytes }));
  } catch (error) {
    // A browser that is answered while it still sends reports a network error, not the answer.
    while (asHttpError(error).status < 500 && await next().catch(() => undefined));
    throw error;
  }
}
