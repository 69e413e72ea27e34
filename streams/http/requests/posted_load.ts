import { createHash } from "node:crypto";
import type { NamedEdge } from "../../../lib/edge.ts";
import type { Load } from "../../monitor/contract/load.ts";
import { MonitorError } from "../../monitor/contract/monitor_error.ts";
import type { Receipt } from "../../monitor/contract/store.ts";
import { RunningLoad } from "../../monitor/loads/running_load.ts";
import { LACKING_TAGS } from "../../monitor/writes/receipts.ts";
import { asHttpError, HttpError } from "../errors.ts";
import type { Post } from "./post.ts";
import { storeStreamed } from "./streamed_post.ts";

type Digest = { readonly sha256: string; readonly bytes: number };

/** Stores a file as it comes, and records it as a load, also if it breaks off. */
export async function storeLoad(post: Post): Promise<object> {
  const digestOfBody = digesting(post);
  const book = await post.parts.monitor.loads();
  const load = new RunningLoad(book, { name: post.name!, options: post.reading });
  const notices = () => (post.remarks.notices ?? []).map(({ text }) => text);
  try {
    const answer = await storeStreamed(post, (batch: NamedEdge[]) => load.own(batch));
    const digest = await digestOfBody();
    if (book.isTakenBack(load.id)) throw new HttpError(400, TAKEN_BACK_MEANWHILE);
    const twin = book.all().find((other) =>
      other.sha256 === digest.sha256 && book.agrees(other, load.file)
    );
    if (twin && await isFoldedAway(post, load, answer)) return { ...answer, load: twin.id };
    // A file that is read again for its tags has them as soon as its first load is taken back.
    const isReread = book.all().some(({ sha256 }) => sha256 === digest.sha256);
    const lasting = notices().filter((text) => !isReread || text !== LACKING_TAGS);
    await load.end({ digest, notices: lasting });
    return { ...answer, load: load.id };
  } catch (error) {
    if (!load.isRecorded) throw error;
    const refusal = asHttpError(error);
    const cause = `it was not read to its end: ${refusal.message}`;
    await load.end({ notices: [...notices(), cause] }).catch(ignoreRefusal);
    throw refusal.status === 500 ? error : refusal.with({ load: load.id });
  } finally {
    load.release();
  }
}

const TAKEN_BACK_MEANWHILE = "The load was taken back while it was being read; send the file again";

/** A preview that also says which loads had the very same bytes. */
export async function withSameFile(post: Post, preview: () => Promise<object>): Promise<object> {
  const digestOfBody = digesting(post);
  const answer = await preview();
  const { sha256 } = await digestOfBody();
  const book = await post.parts.monitor.loads();
  const sameFile = book.all().filter((load) => load.sha256 === sha256).map((load: Load) => ({
    ...{ id: load.id, name: load.name, options: load.options },
    hasSameOptions: book.agrees(load, { options: post.reading }),
  }));
  return { ...answer, ...post.name && { sha256 }, ...sameFile.length > 0 && { sameFile } };
}

// A reader may stop before the end, as at the end of an archive, so the rest is taken too.
function digesting({ body }: Post): () => Promise<Digest> {
  const hash = createHash("sha256");
  body.onChunk = (chunk) => hash.update(chunk);
  return async () => {
    while (await body.next("fileBytes"));
    return { sha256: hash.digest("hex"), bytes: body.size };
  };
}

// A file's digest is known only at its end. If it has then added nothing, it is no second load.
async function isFoldedAway(post: Post, load: RunningLoad, { accepted }: Receipt) {
  if (accepted > 0) return false;
  if (load.isRecorded) await post.parts.monitor.takeBack([load.id]).catch(ignoreRefusal);
  return !load.isRecorded;
}

// The store itself tells of its trouble.
function ignoreRefusal(error: unknown): void {
  if (!(error instanceof MonitorError)) throw error;
}
