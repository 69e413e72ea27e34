import { deepEqual, equal, match, notEqual } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { serve } from "../support/serve.ts";
import { assertRefused, Client } from "./support/client.ts";

const ALERTS = [{ count: 1 }];

Deno.test("an edit of a watch that has changed since is refused, and changes nothing", async () => {
  await using client = new Client();
  const put = (spec, version) => client.send("PUT /watches/w", spec, { "If-Match": version });
  const { version } = await client.json("PUT /watches/w", { sources: "a" });
  await client.post("a>b@1");
  const colleagues = await (await put({ sources: "a", alerts: ALERTS }, `"${version}"`)).json();
  notEqual(colleagues.version, version);
  await assertRefused(put({ sources: "a", strict: true }, version), [412, /changed since/]);
  deepEqual((await client.json("GET /watches")).watches, [colleagues]);
  equal((await put({ sources: "b" }, colleagues.version)).status, 200);
  equal((await put({ sources: "c" }, "*")).status, 200);
  await client.send("DELETE /watches/w");
  for (const stale of [version, "*"]) await assertRefused(put({ sources: "a" }, stale), [412, /./]);
});

Deno.test("If-None-Match makes a watch only if its id is free", async () => {
  await using client = new Client();
  const make = (sources) => client.send("PUT /watches/w", { sources }, { "If-None-Match": "*" });
  equal((await make("a")).status, 201);
  await assertRefused(make("b"), [412, /already/]);
});

Deno.test("a watch takes any title, and a new one keeps its alerts", async () => {
  await using client = new Client();
  const put = (title) => client.json("PUT /watches/w", { sources: "a", alerts: ALERTS, title });
  const first = await put("Who told <the press>? / Q3");
  equal(first.title, "Who told <the press>? / Q3");
  await client.post("a>b@1 b>c@2");
  const { alerts } = await client.json("GET /alerts");
  const second = await put("Leak to c, again");
  deepEqual([second.title, second.version === first.version], ["Leak to c, again", false]);
  deepEqual((await client.json("GET /alerts")).alerts, alerts);
  await client.json("DELETE /vertices/c");
  equal((await client.json("GET /watches")).watches[0].title, undefined);
  const long = { sources: "a", title: "x".repeat(201) };
  await assertRefused(client.send("PUT /watches/w", long), [400, /"title" must be/]);
});

Deno.test("a restart with the same flags leaves an edited watch alone, and says so", async () => {
  using folder = tempFolder({ "a.txt": "a b 1\nb c 2\n" });
  async function run(flags, edit) {
    await using server = await serve(`a.txt ${flags}`, { cwd: folder.path });
    const [{ sources, blocked, alerts }] = (await server.json("GET /watches")).watches;
    if (edit) await server.json("PUT /watches/default", edit);
    return [{ sources, blocked, alerts }, (await server.stop()).stderr];
  }
  const edit = { sources: ["b"], blocked: ["c"], alerts: ALERTS };
  await run("--source a --count 5", edit);
  const [kept, log] = await run("--source a --count 5");
  deepEqual(kept, edit);
  match(log, /flags have not changed/);
  deepEqual((await run("--source a --count 6"))[0], {
    sources: ["a"],
    blocked: [],
    alerts: [{ count: 6 }],
  });
});
