import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { withBody } from "../requests/incoming.ts";
import { storePiece, streamName } from "../requests/piece_post.ts";
import { Post, READING } from "../requests/post.ts";
import { previewStreamed, previewWhole } from "../requests/preview.ts";
import { flag, readQuery } from "../requests/query.ts";
import { storeStreamed } from "../requests/streamed_post.ts";
import { storeWhole } from "../requests/whole_post.ts";

const QUERY = { ...READING, resumable: flag, preview: flag, stream: streamName, end: flag };

export function ingestRoutes(parts: AppParts): Hono {
  return new Hono().post("/events", async (c) => {
    const { resumable, preview, stream, end, ...reading } = readQuery(c, QUERY);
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
    const take = preview ? show : store;
    return c.json(await withBody(c, parts, (body) => take(new Post(parts, body, reading))));
  });
}
