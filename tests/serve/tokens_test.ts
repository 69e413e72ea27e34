import { deepEqual, equal, match } from "../deps/assert.ts";
import { createApp, Monitor } from "../../mod.ts";
import { cli, runProcess, tempFolder } from "../support/cli.ts";
import { serve, type Server } from "../support/serve.ts";

const TOKENS = {
  LIGHTCONE_TOKEN: "full",
  LIGHTCONE_READ_TOKEN: "read",
  LIGHTCONE_INGEST_TOKEN: "ingest",
  LIGHTCONE_METRICS_TOKEN: "metrics",
};
const BODIES: Record<string, string> = {
  "POST /events": "a,b,1",
  "PUT /watches/w": '{"sources":"a"}',
};

/** Each route, and the tokens beside the full one that get in. */
const ALLOWED: Record<string, string[]> = {
  "POST /events": ["ingest"],
  "GET /metrics": ["read", "metrics"],
  "GET /watches": ["read"],
  "HEAD /watches/default": ["read"],
  "GET /watches/default/stream": ["read"],
  "GET /watches/default/outline": ["read"],
  "GET /watches/default": ["read"],
  "GET /watches/default/vertices/b": ["read"],
  "GET /watches/default/report": ["read"],
  "GET /origins/b": ["read"],
  "GET /watches/default/gatekeepers": ["read"],
  "GET /common-origins?target=b": ["read"],
  "GET /overview": ["read"],
  "GET /alerts": ["read"],
  "GET /vertices": ["read"],
  "GET /events": ["read"],
  "GET /cascade": ["read"],
  "GET /topics": ["read"],
  "GET /loads": ["read"],
  "GET /backup": [],
  "PUT /alerts/ALERT/handled": [],
  "DELETE /alerts/ALERT/handled": [],
  "DELETE /loads/LOAD": [],
  "DELETE /loads": [],
  "PUT /watches/w": [],
  "DELETE /watches/w": [],
  "DELETE /events?id=m1": [],
  "DELETE /vertices/x": [],
};

function ask(server: Server, route: string, token?: string): Promise<Response> {
  const [method, path] = route.split(" ");
  const headers = token === undefined ? {} : { Authorization: `Bearer ${token}` };
  return fetch(server.url + path, { method, headers, body: BODIES[route] });
}

async function statusOf(server: Server, route: string, token?: string): Promise<number> {
  const response = await ask(server, route, token);
  await response.body?.cancel();
  return response.ok ? 200 : response.status;
}

Deno.test("every route that needs a right is among those tried here", () => {
  const open = ["/", "/assets/:file{.+}", "/health", "/access"];
  const tried = Object.keys(ALLOWED).map((route) => route.split("?")[0]);
  const untried = createApp(new Monitor()).routes.filter(({ method, path }) => {
    const pattern = new RegExp(`^${method} ${path.replace(/:\w+/g, "\\w+")}$`);
    return method !== "ALL" && !open.includes(path) && !tried.some((route) => pattern.test(route));
  });
  deepEqual(untried, []);
});

Deno.test("each token may do only its own work, and is told what that is", async () => {
  using folder = tempFolder({ "a.txt": "a b 0\n" });
  const flags = "a.txt --source a --count 1 --tags all";
  await using server = await serve(flags, { cwd: folder.path, env: TOKENS });
  const [{ alerts }, { loads }] = [
    await server.json("GET /alerts"),
    await server.json("GET /loads"),
  ];
  for (const [pattern, allowed] of Object.entries(ALLOWED)) {
    const route = pattern.replace("ALERT", alerts[0].id).replace("LOAD", loads[0].id);
    for (const token of ["read", "ingest", "metrics"]) {
      const expected = allowed.includes(token) ? 200 : 403;
      equal(await statusOf(server, route, token), expected, `${route} with ${token}`);
    }
    const others = [await statusOf(server, route), await statusOf(server, route, "full")];
    deepEqual(others, [401, 200], route);
  }
  const rightsOf = async (token: string) => await (await ask(server, "GET /access", token)).json();
  deepEqual(await Promise.all(Object.values(TOKENS).map(rightsOf)), [
    { rights: ["read", "ingest", "metrics", "manage"] },
    { rights: ["read", "metrics"] },
    { rights: ["ingest"] },
    { rights: ["metrics"] },
  ]);
  equal(await statusOf(server, "GET /access", "wrong"), 401);
  const { error } = await (await ask(server, "GET /watches", "ingest")).json();
  equal(error, "This token may only post events; use one that may read answers");
});

Deno.test("one narrow token closes every other route, on loopback too", async () => {
  const env = { LIGHTCONE_INGEST_TOKEN: "ingest" };
  await using server = await serve("--db :memory: --public-url https://example.com", { env });
  for (const route of Object.keys(ALLOWED)) equal(await statusOf(server, route), 401, route);
  equal(await statusOf(server, "POST /events", "ingest"), 200);
  equal(await statusOf(server, "GET /health"), 200);
});

Deno.test("one value for two tokens is refused, since it would have the wider rights", async () => {
  const env = { LIGHTCONE_TOKEN: "same", LIGHTCONE_READ_TOKEN: "same" };
  const { code, stderr } = await runProcess(cli("serve --port 0 --db :memory:"), { env });
  equal(code, 2);
  match(stderr, /Two tokens are the same/);
});
