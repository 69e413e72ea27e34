import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { withBody } from "../requests/incoming.ts";
import { storePiece, streamName } from "../requests/piece_post.ts";
import { Post, READING } from "../requests/post.ts";
import { storeLoad, withSameFile } from "../requests/posted_load.ts";
import { previewStreamed, previewWhole } from "../requests/preview.ts";
import { flag, readQuery, text } from "../requests/query.ts";
import { storeStreamed } from "../requests/streamed_post.ts";
import { storeWhole } from "../requests/whole_post.ts";

const QUERY = {
  ...READING,
  resumable: flag,
  preview: flag,
  stream: streamName,
  end: flag,
  name: text,
};
const LONGEST_NAME = 1024;

export function ingestRoutes(parts: AppParts): Hono {
  return new Hono().post("/events", async (c) => {
    const { resumable, preview, stream, end, name, ...reading } = readQuery(c, QUERY);
    if (name !== undefined) checkName(name, resumable || preview);
    if (stream !== undefined) {
      if (resumable || preview) {
        throw new HttpError(400, '"stream" goes with neither "resumable" nor "preview"; keep one');
      }
      // A shipper drops all of a piece that is refused, so one bad line must not refuse it.
      const lenient = { skipBadRows: true, ...reading };
      return c.json(
        await withBody(c, parts, (body) => storePiece(new Post(parts, body, lenient), stream, end)),
      );
    }
    if (end) throw new HttpError(400, '"end" ends a log that comes in pieces; name its "stream"');
    const [show, store] = resumable ? [previewStreamed, storeStreamed] : [previewWhole, storeWhole];
    function take(post: Post): Promise<object> {
      if (preview) return withSameFile(post, () => show(post));
      return name === undefined ? store(post) : storeLoad(post);
    }
    return c.json(await withBody(c, parts, (body) => take(new Post(parts, body, reading, name))));
  });
}

function checkName(name: string, isAllowed: boolean | undefined): void {
  if (!isAllowed) throw new HttpError(400, '"name" records a file as a load; add ?resumable');
  if (name.trim() === "" || name.length > LONGEST_NAME) {
    throw new HttpError(400, `"name" must be a file's name, of at most ${LONGEST_NAME} characters`);
  }
}
