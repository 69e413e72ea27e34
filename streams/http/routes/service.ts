import { Hono } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import { readQuery } from "../requests/query.ts";

// The routes about the server itself. Each has a guard of its own.

const BACKUP_HEADERS = {
  "Content-Type": "application/vnd.sqlite3",
  "Content-Disposition": 'attachment; filename="lightcone.db"',
  "Cache-Control": "no-store",
};

/** `GET /health`. Trouble may name a file or a server, so only a token's holder is told which. */
export function healthRoutes({ monitor, access }: AppParts): Hono {
  return new Hono().get("/health", (c) => {
    readQuery(c, {});
    const { trouble } = monitor.status();
    if (trouble === null) return c.json({ status: "ok" });
    const vague = "The monitor cannot take events; ask with the token to see why";
    throw new HttpError(503, access.rightsOf(c).length > 0 ? trouble : vague);
  });
}

/** Tells a client what its token may do, so that a page can leave out what would be refused. */
export function accessRoutes({ access }: AppParts): Hono {
  return new Hono().get("/access", (c) => {
    readQuery(c, {});
    return c.json({ rights: access.rightsOf(c) });
  });
}

export function backupRoutes({ monitor }: AppParts): Hono {
  return new Hono().get("/backup", async (c) => {
    readQuery(c, {});
    // Hono drops the body of a HEAD without cancelling it.
    if (c.req.method === "HEAD") return c.body(null, 200, BACKUP_HEADERS);
    const { size, bytes } = await monitor.backup();
    // With the length, a client can tell a backup that was cut short from a whole one.
    return c.body(bytes, 200, { ...BACKUP_HEADERS, "Content-Length": String(size) });
  });
}
