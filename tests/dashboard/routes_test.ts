import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createApp } from "../../streams/http/app.ts";
import { ASSETS } from "../../streams/dashboard/assets.ts";
import { Monitor } from "../../streams/monitor/monitor.ts";
import { CHECKOUT } from "../support/cli.ts";

const PAGE_FOLDER = join(CHECKOUT, "streams/dashboard/page");
const FILES = readdirSync(PAGE_FOLDER, { recursive: true, encoding: "utf8" })
  .filter((name) => name.includes("."));

Deno.test("every file of the page is served, and every script is type-checked", () => {
  ok(FILES.includes("main.js"));
  for (const name of FILES) {
    const text = readFileSync(join(PAGE_FOLDER, name), "utf8");
    const whole = name.endsWith(".css") ? "page.css" : name.endsWith(".html") ? "index.html" : name;
    for (const piece of text.split(/<!-- part: \w+ -->/)) {
      ok(ASSETS.get(whole)?.includes(piece), name);
    }
    if (name.endsWith(".js")) ok(text.startsWith("// @ts-check\n"), name);
  }
});

Deno.test("the files need no token, and come with a strict policy", async () => {
  await using monitor = new Monitor();
  const app = createApp(monitor, { token: "secret" });
  const types = {
    "/": "text/html",
    "/?asset=page.css": "text/css",
    "/assets/icon.svg": "image/svg+xml",
    "/assets/charts/pen.js": "text/javascript",
  };
  for (const [path, type] of Object.entries(types)) {
    const { status, headers } = await app.request(path);
    deepEqual([status, headers.get("content-type")], [200, `${type}; charset=utf-8`]);
    match(headers.get("content-security-policy")!, /^default-src 'none'; script-src 'self';/);
    ok(!/unsafe|\*|https?:|data:/.test(headers.get("content-security-policy")!));
  }
  for (const path of ["/assets/nothing.js", "/assets/..%2Froutes.ts", "/?asset=constructor"]) {
    equal((await app.request(path)).status, 404, path);
  }
});

Deno.test("the outline needs the read token, and refuses what it cannot answer", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a" });
  const app = createApp(monitor, { readToken: "secret" });
  equal((await app.request("/watches/w/outline")).status, 401);
  const statuses = {
    "w/outline": 200,
    "w/outline?vertex=nobody&limit=0": 200,
    "w/outline?asOf=soon": 400,
    "w/outline?limit=10001": 400,
    "w/outline?vortex=b": 400,
    "other/outline": 404,
  };
  for (const [path, status] of Object.entries(statuses)) {
    const headers = { authorization: "Bearer secret" };
    equal((await app.request(`/watches/${path}`, { headers })).status, status, path);
  }
});

Deno.test("the dashboard can be left out", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a" });
  const app = createApp(monitor, { dashboard: false });
  for (const path of ["/", "/assets/main.js", "/watches/w/outline"]) {
    equal((await app.request(path)).status, 404, path);
  }
});
