import { Hono } from "../../deps/hono.ts";
import type { Monitor } from "../../monitor/monitor.ts";
import type { Access } from "../access.ts";
import { HttpError } from "../errors.ts";
import { readQuery } from "../requests/query.ts";

/** `GET /health`. Trouble may name a file or a server, so only the token's holder is told which. */
export function healthRoutes(monitor: Monitor, access: Access): Hono {
  return new Hono().get("/health", (c) => {
    readQuery(c, {});
    const { trouble } = monitor.status();
    if (trouble === null) return c.json({ status: "ok" });
    const vague = "The monitor cannot take events; ask with the token to see why";
    throw new HttpError(503, access.isTrusted(c) ? trouble : vague);
  });
}
