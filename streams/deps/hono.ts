// Version 4, because version 5 no longer runs on Node 20.
export { type Context, type Handler, Hono, type MiddlewareHandler } from "npm:hono@^4.13.0";
export { basePath, matchedRoutes } from "npm:hono@^4.13.0/route";
