import { show } from "../../../lib/edge.ts";
import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { PAGE, readQuery } from "../requests/query.ts";

/** The routes that list the loaded files, and take them back. */
export function loadRoutes({ monitor }: AppParts): Hono {
  return new Hono()
    .get("/loads", async (c) => {
      const page = readQuery(c, PAGE);
      return c.json((await monitor.loads()).list(page));
    })
    .delete("/loads", async (c) => {
      readQuery(c, {});
      const ids = (await monitor.loads()).all().map(({ id }) => id);
      return c.json({ deleted: ids.length === 0 ? 0 : await monitor.takeBack(ids) });
    })
    .delete("/loads/:id", async (c) => {
      readQuery(c, {});
      const id = c.req.param("id");
      if ((await monitor.loads()).has(id)) return c.json({ deleted: await monitor.takeBack([id]) });
      throw new HttpError(404, `There is no load ${show(id)}; it may have been taken back already`);
    });
}
