import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { withBody } from "../requests/incoming.ts";
import { Post, READING } from "../requests/post.ts";
import { previewStreamed, previewWhole } from "../requests/preview.ts";
import { flag, readQuery } from "../requests/query.ts";
import { storeStreamed } from "../requests/streamed_post.ts";
import { storeWhole } from "../requests/whole_post.ts";

const QUERY = { ...READING, resumable: flag, preview: flag };

export function ingestRoutes(parts: AppParts): Hono {
  return new Hono().post("/events", async (c) => {
    const { resumable, preview, ...reading } = readQuery(c, QUERY);
    const [show, store] = resumable ? [previewStreamed, storeStreamed] : [previewWhole, storeWhole];
    const take = preview ? show : store;
    return c.json(await withBody(c, parts, (body) => take(new Post(parts, body, reading))));
  });
}
