import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { eventStream } from "../event_stream.ts";
import { theLimit } from "../options.ts";
import { readQuery } from "../requests/query.ts";

const HEADERS = {
  "Content-Type": "text/event-stream",
  // Servers and proxies that compress or buffer would hold events back.
  "Cache-Control": "no-store, no-transform",
  "X-Accel-Buffering": "no",
};

export function streamRoutes(parts: AppParts): Hono {
  const { monitor, settings, telemetry } = parts;
  const refuseIfFull = () => {
    if (telemetry.openStreams < settings.streams) return;
    const limit = theLimit("streams", settings);
    throw new HttpError(503, `Cannot open a stream beyond ${limit}; close one, or try again`);
  };

  return new Hono().get("/watches/:id/stream", async (c) => {
    readQuery(c, {});
    refuseIfFull();
    const id = c.req.param("id");
    // A refusal needs its status, and a resumed stream may have no first update to wait for.
    await monitor.snapshot(id, { limit: 0 });
    refuseIfFull();
    // Hono drops the body of a HEAD without cancelling it.
    if (c.req.method === "HEAD") return c.body(null, 200, HEADERS);
    return c.body(eventStream(parts, { id, lastId: c.req.header("Last-Event-ID") }), 200, HEADERS);
  });
}
