import { show } from "../../../lib/edge.ts";
import { type Context, Hono } from "../../deps/hono.ts";
import { POLICY, reportPage } from "../../report/page.ts";
import { watchReport } from "../../report/watch_report.ts";
import { zoneNamed } from "../../values/time_zone.ts";
import { hasAnyToken } from "../access.ts";
import type { AppParts } from "../app_parts.ts";
import { HttpError } from "../errors.ts";
import type { AppOptions } from "../options.ts";
import { count, type Parameter, readQuery, signed, time, vertices } from "../requests/query.ts";

const zone: Parameter<string> = (values, name) => {
  const given = signed(values, name);
  try {
    zoneNamed(given);
    return given;
  } catch {
    throw new HttpError(400, `"${name}" must be a zone such as Europe/Paris, got ${show(given)}`);
  }
};

const QUERY = { target: vertices, asOf: time, maxHops: count, timezone: zone };

const HEADERS = {
  "Content-Type": "text/html; charset=utf-8",
  "Content-Security-Policy": `${POLICY}; frame-ancestors 'none'`,
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

export function reportRoutes({ monitor, telemetry }: AppParts, options: AppOptions): Hono {
  return new Hono().get("/watches/:id/report", async (c) => {
    const { target, timezone, ...query } = readQuery(c, QUERY);
    const summary = await monitor.summary(c.req.param("id"), { targets: target, ...query });
    const book = await monitor.loads();
    const report = watchReport(summary, {
      exportUrl: `${rootOf(c, options.publicUrl)}/events`,
      needsToken: hasAnyToken(options),
      notices: telemetry.readerNotices.list(),
      timezone,
      loads: book.all(),
      otherEvents: book.otherEvents,
    });
    return c.body(reportPage(report), 200, HEADERS);
  });
}

// The address of the app, which may be mounted under a prefix. A login in it is left out.
function rootOf(c: Context, publicUrl: string | undefined): string {
  const url = new URL(publicUrl ?? c.req.url);
  if (c.req.header("X-Forwarded-Proto") === "https") url.protocol = "https:";
  const end = publicUrl === undefined ? /\/watches\/[^/]+\/report$/ : /\/$/;
  return url.origin + url.pathname.replace(end, "");
}
