import { Buffer } from "node:buffer";
import type { StoredEvent } from "../../monitor/contract/store.ts";
import { CopyCounter } from "../../monitor/log/copy_counter.ts";
import { EMPTY_RECEIPT, sumOf } from "../../monitor/writes/receipts.ts";
import { asHttpError } from "../errors.ts";
import { Post } from "./post.ts";
import { readStreamed } from "./streamed_post.ts";
import { readWhole } from "./whole_post.ts";

const SAMPLE_EVENTS = 10;
const ONLY_RESUMABLE = "this is too large for one request, so it is shown as ?resumable reads it";

/** Shows what a post without a flag would store. */
export async function previewWhole(post: Post): Promise<object> {
  const { body, parts: { settings } } = post;
  const head: Uint8Array[] = [];
  for (let chunk; body.size <= settings.bodyBytes && (chunk = await body.next("fileBytes"));) {
    if (body.size <= settings.bodyBytes) body.hold(chunk.length);
    head.push(chunk);
  }
  try {
    if (body.size <= settings.bodyBytes) {
      return await preview(post, [await readWhole(post, Buffer.concat(head))], false);
    }
  } catch (error) {
    if (asHttpError(error).status !== 413) throw error;
  }
  // What the first reading noted does not hold for the second.
  const again = new Post(post.parts, body, post.reading, post.name);
  again.notice(ONLY_RESUMABLE);
  return await previewStreamed(again, head);
}

/** Shows what a resumable post would store. `head` is what has been taken from the body so far. */
export function previewStreamed(post: Post, head: Uint8Array[] = []): Promise<object> {
  const copies = new CopyCounter();
  return readStreamed(post, head, (batches) => {
    async function* keyed() {
      for await (const batch of batches) yield post.admit(batch).map((one) => copies.keyed(one));
    }
    return preview(post, keyed(), true);
  });
}

async function preview(
  post: Post,
  batches: Iterable<StoredEvent[]> | AsyncIterable<StoredEvent[]>,
  skipExpired: boolean,
): Promise<object> {
  const sample: object[] = [];
  let [events, left] = [0, EMPTY_RECEIPT];
  for await (const batch of batches) {
    const { fresh, skipped } = await post.parts.monitor.sift(batch, skipExpired);
    [events, left] = [events + batch.length, sumOf(left, skipped)];
    // A load may take the place of another, so what it repeats is shown too.
    const shown = post.name === undefined ? fresh : batch;
    sample.push(...shown.slice(0, SAMPLE_EVENTS - sample.length).map(asEdge));
  }
  const { duplicates, expired, erased } = left;
  const counts = { events, duplicates: duplicates || undefined, expired, erased };
  return { ...counts, sample, columns: post.columns, ...post.remarks };
}

function asEdge({ arrival, key, load: _load, isPlainId: _isPlain, ...edge }: StoredEvent): object {
  const id = typeof key === "string" ? key : undefined;
  return { ...edge, arrival: arrival === edge.time ? undefined : arrival, id };
}
