import type { Context, Hono } from "../deps/hono.ts";
import type { Monitor } from "../monitor/monitor.ts";
import { Access } from "./access.ts";
import { ByteBudget } from "./byte_budget.ts";
import { dashboardApi, dashboardFiles, overviewRoutes } from "./routes/dashboard.ts";
import { type AppOptions, settingsOf } from "./options.ts";
import { heldEventRoutes } from "./routes/held_events.ts";
import { hookRoutes } from "./routes/hooks.ts";
import { ingestRoutes } from "./routes/ingest.ts";
import { loadRoutes } from "./routes/loads.ts";
import { metricRoutes } from "./routes/metrics.ts";
import { originRoutes, questionRoutes } from "./routes/questions.ts";
import { reportRoutes } from "./routes/report.ts";
import { accessRoutes, backupRoutes, healthRoutes } from "./routes/service.ts";
import { streamRoutes } from "./routes/streams.ts";
import { watchRoutes } from "./routes/watches.ts";
import { assemble, isReading } from "./routing.ts";
import { Telemetry } from "./telemetry.ts";

export type { AppOptions } from "./options.ts";

/**
 * The HTTP API of a monitor, as a Hono app to serve or to mount. It reads no environment, needs no
 * permission, and leaves closing the monitor to the caller, which also ends the event streams.
 *
 * ```ts no-run
 * import { createApp, Monitor } from "./mod.ts";
 *
 * Deno.serve({ hostname: "127.0.0.1" }, createApp(new Monitor()).fetch);
 * ```
 */
export function createApp(monitor: Monitor, options: AppOptions = {}): Hono {
  return createObservedApp(monitor, options, new Telemetry());
}

/** `createApp` for `serve`, which has a log and counts of its own to add. */
export function createObservedApp(
  monitor: Monitor,
  options: AppOptions,
  telemetry: Telemetry,
): Hono {
  const settings = settingsOf(options);
  const access = new Access(options);
  const budget = new ByteBudget(settings.bytesInFlight);
  const parts = { monitor, settings, access, budget, telemetry };

  if (options.destinations !== undefined) monitor.delivery.deliverTo(options.destinations);

  const publicRoutes = [healthRoutes(parts), hookRoutes(parts, options)];
  const dataRoutes = [watchRoutes(parts), streamRoutes(parts), originRoutes(parts)];
  const addedRoutes = [
    questionRoutes(parts),
    reportRoutes(parts, options),
    heldEventRoutes(parts),
    loadRoutes(parts),
  ];
  if (options.dashboard ?? true) {
    publicRoutes.push(dashboardFiles());
    dataRoutes.push(dashboardApi(monitor));
    addedRoutes.push(overviewRoutes(monitor));
  }
  const [guardReading, guardManaging] = [access.guard("read"), access.guard("manage")];
  const guardData = (c: Context) => isReading(c) ? guardReading(c) : guardManaging(c);
  return assemble([
    { guard: access.guardPublic, routes: publicRoutes },
    { guard: access.guard(), routes: [accessRoutes(parts)], givesWay: true },
    { guard: access.guard("ingest"), routes: [ingestRoutes(parts)] },
    { guard: access.guard("metrics"), routes: [metricRoutes(parts)] },
    // A backup also has the key by which erased names are recognised.
    { guard: guardManaging, routes: [backupRoutes(parts)], givesWay: true },
    { guard: guardData, routes: dataRoutes },
    { guard: guardData, routes: addedRoutes, givesWay: true },
  ], telemetry);
}
