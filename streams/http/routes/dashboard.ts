import { show } from "../../../lib/edge.ts";
import { type Context, Hono } from "../../deps/hono.ts";
import type { Monitor } from "../../monitor/monitor.ts";
import { HttpError } from "../errors.ts";
import { flag, readQuery, signed, time, WATCH_READ } from "../requests/query.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

const HEADERS = {
  "Content-Security-Policy": POLICY,
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-cache",
};

const OUTLINE = { ...WATCH_READ, since: time, until: time, vertex: signed, without: signed };

const TYPES: Readonly<Record<string, string>> = {
  html: "text/html",
  css: "text/css",
  js: "text/javascript",
  svg: "image/svg+xml",
};

/** The page and its files. They hold no data, so they need no token. */
export function dashboardFiles(): Hono {
  return new Hono()
    .get("/", (c) => sendAsset(c, c.req.query("asset") ?? "index.html"))
    .get("/assets/:file{.+}", (c) => sendAsset(c, c.req.param("file")));
}

/** The route that the page draws from. */
export function dashboardApi(monitor: Monitor): Hono {
  return new Hono().get("/watches/:id/outline", async (c) => {
    return c.json(await monitor.outline(c.req.param("id"), readQuery(c, OUTLINE)));
  });
}

/** The route of the page's first screen. Every screen polls it for the live inputs alone. */
export function overviewRoutes(monitor: Monitor): Hono {
  return new Hono().get("/overview", async (c) => {
    const { count = true } = readQuery(c, { count: flag });
    const { inputs = [] } = monitor.status();
    return c.json({ ...count && await monitor.overview(), inputs });
  });
}

async function sendAsset(c: Context, name: string): Promise<Response> {
  const text = (await loadAssets()).get(name);
  if (text === undefined) throw new HttpError(404, `The dashboard has no file ${show(name)}`);
  const type = TYPES[name.slice(name.lastIndexOf(".") + 1)];
  return c.body(text, 200, { ...HEADERS, "Content-Type": `${type}; charset=utf-8` });
}

// On first use, since Node 20 cannot import text, and must still be able to load the app.
async function loadAssets(): Promise<ReadonlyMap<string, string>> {
  try {
    return (await import("../../dashboard/assets.ts")).ASSETS;
  } catch (cause) {
    if ("Deno" in globalThis) throw cause;
    throw new HttpError(404, "The dashboard needs Deno; the rest of the API works without it");
  }
}
