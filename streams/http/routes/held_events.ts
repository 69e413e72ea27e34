import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { eventExport } from "../event_export.ts";
import { PAGE, readQuery, RULES, signed, text, time } from "../requests/query.ts";

const EXPORT_HEADERS = { "Content-Type": "application/x-ndjson", "Cache-Control": "no-store" };

/** The routes that list, export and remove what the monitor holds. */
export function heldEventRoutes(parts: AppParts): Hono {
  const { monitor } = parts;
  return new Hono()
    .get("/events", async (c) => {
      const query = readQuery(c, { since: time, until: time, about: RULES.about });
      const batches = await monitor.eventBatches(query);
      if (c.req.method === "HEAD") return c.body(null, 200, EXPORT_HEADERS);
      return c.body(eventExport(parts, batches), 200, EXPORT_HEADERS);
    })
    .delete("/events", async (c) => {
      const { id } = readQuery(c, { id: text });
      if (!id) throw new HttpError(400, "Name the message to delete, as in /events?id=m1");
      return c.json(await monitor.deleteMessage(id));
    })
    .get("/vertices", async (c) => {
      return c.json(await monitor.vertices(readQuery(c, { ...PAGE, search: signed })));
    })
    .delete("/vertices/:vertex", async (c) => {
      readQuery(c, {});
      return c.json(await monitor.erase(c.req.param("vertex")));
    });
}
