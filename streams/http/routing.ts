import { show } from "../../lib/edge.ts";
import { basePath, type Context, type Handler, Hono, matchedRoutes } from "../deps/hono.ts";
import { answerError, HttpError } from "./errors.ts";
import { whileClientWaits } from "./leaving.ts";
import { type Route, type Telemetry, UNKNOWN_ROUTE } from "./telemetry.ts";

const READING: ReadonlySet<string> = new Set(["GET", "HEAD"]);

/** Routes, and the check that a request must pass to reach them. */
export interface Section {
  /** Throws to refuse a request. */
  readonly guard: (c: Context) => void;
  readonly routes: readonly Hono[];
  /**
   * Whether a route that the mounting app declares later wins over these. Routes that are added to
   * the API need this, or an upgrade would take paths away from apps that mount it.
   */
  readonly givesWay?: boolean;
}

/**
 * One app of all sections. Guards are put on each route and not on `*`, and refusals give way to
 * later routes, so that an app which mounts this one keeps its own routes, even under our prefix.
 */
export function assemble(sections: readonly Section[], telemetry: Telemetry): Hono {
  function refuse(error: unknown, c: Context, route: Route = UNKNOWN_ROUTE): Response {
    const response = answerError(error, c);
    telemetry.answered(route, response.status, error);
    return response;
  }
  const app = new Hono().onError((error, c) => refuse(error, c))
    .notFound((c) => refuse(noSuchRoute(c), c));
  for (const { guard, routes, givesWay } of sections) {
    for (const { method, path, handler } of routes.flatMap((part) => part.routes)) {
      const route = { method, path };
      app.on(method, path, async (c, next) => {
        if (givesWay && isClaimedLater(c)) return await next();
        try {
          guard(c);
          const response: Response = await (isReading(c)
            ? whileClientWaits(c.req.raw, () =>
              handler(c, next))
            : handler(c, next));
          telemetry.answered(route, response.status);
          return response;
        } catch (error) {
          return refuse(error, c, route);
        }
      });
    }
  }
  for (const [path, methods] of methodsByPath(app)) app.all(path, refuseMethod(methods));
  const root = app.routes.find(({ method, path }) => method === "GET" && path === "/");
  return app.all("*", answerTheRest(root?.handler));
}

export function isReading(c: Context): boolean {
  return READING.has(c.req.method);
}

// Hono ignores the `notFound` of a mounted app, so unknown paths are answered here. So is
// "/prefix/": mounting turns "/" into "/prefix" alone, and a route for the form with the slash would
// need a pattern, which puts the whole app on Hono's slower router.
function answerTheRest(root: Handler | undefined): Handler {
  return (c, next) => {
    const prefix = basePath(c);
    // At the root, unknown paths are the other app's to answer.
    if (prefix === "/") return next();
    const isRoot = root !== undefined && c.req.path === `${prefix}/`;
    if (isRoot && isReading(c)) return root(c, next);
    if (hasLaterRoute(c, 0)) return next();
    throw isRoot ? wrongMethod(c, READING) : noSuchRoute(c);
  };
}

function methodsByPath({ routes }: Hono): Map<string, Set<string>> {
  const paths = new Map<string, Set<string>>();
  for (const { method, path } of routes.filter(({ method }) => method !== "ALL")) {
    const methods = paths.get(path) ?? new Set();
    paths.set(path, methods.add(method));
    if (method === "GET") methods.add("HEAD");
  }
  return paths;
}

function refuseMethod(methods: ReadonlySet<string>): Handler {
  return (c, next) => {
    if (methods.has(c.req.method) || hasLaterRoute(c, 1)) return next();
    throw wrongMethod(c, methods);
  };
}

// Whether the mounting app has a route for this request, after the `ours` that are still to come.
function hasLaterRoute(c: Context, ours: number): boolean {
  return matchedRoutes(c).length > c.req.routeIndex + 1 + ours;
}

// Our own later routes take every method. A catch-all does not claim a path.
function isClaimedLater(c: Context): boolean {
  const later = matchedRoutes(c).slice(c.req.routeIndex + 1);
  return later.some(({ method, path }) => method !== "ALL" && !path.includes("*"));
}

function wrongMethod(c: Context, methods: ReadonlySet<string>): HttpError {
  const allowed = [...methods].join(", ");
  const message = `${show(c.req.path)} does not take ${c.req.method}; use ${allowed}`;
  return new HttpError(405, message, { Allow: allowed });
}

function noSuchRoute(c: Context): HttpError {
  const remedy = c.req.path.includes("/hooks/")
    ? "a provider has one only when its secret is set"
    : "check the path, and write a slash in a name as %2F";
  return new HttpError(404, `There is no route ${show(c.req.path)}; ${remedy}`);
}
