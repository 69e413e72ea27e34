import { type Context, Hono } from "../../deps/hono.ts";
import { noSuchWatch } from "../../monitor/contract/monitor_error.ts";
import type { WatchOptions, WatchSpec } from "../../monitor/contract/requests.ts";
import type { AppParts } from "../app_parts.ts";
import { contentOf, parseJson, textOf } from "../requests/body.ts";
import { withBody } from "../requests/incoming.ts";
import { flag, readQuery, signed, time, WATCH_READ } from "../requests/query.ts";

export function watchRoutes(parts: AppParts): Hono {
  const { monitor } = parts;
  return new Hono()
    .get("/watches", async (c) => {
      readQuery(c, {});
      return c.json({ watches: await monitor.watches() });
    })
    .get("/watches/:id", async (c) => {
      const query = readQuery(c, { ...WATCH_READ, search: signed, wait: flag });
      return c.json(await monitor.snapshot(c.req.param("id"), query));
    })
    .put("/watches/:id", async (c) => {
      readQuery(c, {});
      const spec = parseJson(textOf(await withBody(c, parts, contentOf))) as WatchSpec;
      const { created, ...watch } = await monitor.watch(c.req.param("id"), spec, conditionOf(c));
      return c.json(watch, created ? 201 : 200, { ETag: `"${watch.version}"` });
    })
    .delete("/watches/:id", async (c) => {
      readQuery(c, {});
      const id = c.req.param("id");
      if (!(await monitor.unwatch(id))) throw noSuchWatch(id);
      return c.body(null, 204);
    })
    .get("/watches/:id/vertices/:vertex", async (c) => {
      const query = readQuery(c, { ...WATCH_READ, since: time, until: time });
      return c.json(await monitor.vertex(c.req.param("id"), c.req.param("vertex"), query));
    });
}

// A proxy that compresses an answer marks its tag as weak, and people leave the quotes out.
function conditionOf({ req }: Context): WatchOptions {
  if (req.header("If-None-Match") === "*") return { ifVersion: null };
  return { ifVersion: req.header("If-Match")?.replace(/^(?:W\/)?"(.*)"$/, "$1") };
}
