import { deepEqual, equal, match, ok } from "../deps/assert.ts";
import { natsMonitor } from "../../streams/monitor/nats/mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { assertRefused, Client } from "../http/support/client.ts";
import { Broker, NEEDS_NATS } from "../nats/support/broker.ts";
import { cli, Running, tempFolder } from "../support/cli.ts";
import { edges } from "../support/scenarios.ts";
import { logged, serve } from "../support/serve.ts";

const EVERYONE = { sources: "a", alerts: [{ reaches: ["*"] }] };

async function marksIn(monitor, options) {
  const { alerts } = await monitor.listAlerts(options);
  return Object.fromEntries(alerts.map(({ vertex, handled }) => [vertex, handled]));
}

async function idOf(monitor, name) {
  return (await monitor.listAlerts()).alerts.find(({ vertex }) => vertex === name).id;
}

Deno.test("a handled alert leaves the open ones, also after a restart, until it is unmarked", async () => {
  using folder = tempFolder();
  const open = () => new Client({}, { store: sqliteStore(`${folder.path}/a.db`) });
  let route;
  {
    await using client = open();
    await client.json("PUT /watches/w", EVERYONE);
    await client.post("a>b@1 b>c@2");
    route = `/alerts/${await idOf(client.monitor, "b")}/handled`;
    for (const _ of [1, 2]) equal((await client.send(`PUT ${route}`)).status, 204);
  }
  await using client = open();
  deepEqual(await marksIn(client.monitor), { b: true, c: false });
  const { count, alerts, ...totals } = await client.json("GET /alerts?handled=false");
  deepEqual([count, alerts[0].vertex, totals.open, totals.openByWatch], [1, "c", 1, { w: 1 }]);
  deepEqual(await marksIn(client.monitor, { handled: true }), { b: true });
  equal(await client.metric("alerts_open"), 1);
  equal((await client.send(`DELETE ${route}`)).status, 204);
  equal(await client.metric("alerts_open"), 2);
  await assertRefused(client.send("PUT /alerts/none/handled"), [404, /no alert "none"/]);
});

Deno.test("marking an alert needs the right to manage", async () => {
  await using client = new Client({ token: "manage-secret", readToken: "read-secret" });
  await client.monitor.watch("w", EVERYONE);
  await client.monitor.ingest(edges("a>b@1"));
  const route = `PUT /alerts/${await idOf(client.monitor, "b")}/handled`;
  const statusFor = async (token) =>
    (await client.send(route, undefined, { Authorization: `Bearer ${token}` })).status;
  deepEqual([await statusFor("read-secret"), await statusFor("manage-secret")], [403, 204]);
});

Deno.test("every NATS node sees the same marks", NEEDS_NATS, async () => {
  await using broker = await Broker.start();
  await using first = await natsMonitor({ servers: broker.url });
  await using second = await natsMonitor({ servers: broker.url });
  await first.watch("w", EVERYONE);
  await first.ingest(edges("a>b@1 b>c@2"));
  await second.markHandled(await idOf(second, "c"));
  deepEqual(await marksIn(first), { b: false, c: true });
  await first.markHandled(await idOf(first, "c"), false);
  deepEqual(await marksIn(second), { b: false, c: false });
});

Deno.test("a rule that cannot fire, or always does, is taken with a warning", async () => {
  await using client = new Client();
  await client.post("a>bob@1 bob>ann.lee@2");
  const warningsOf = async (spec) =>
    (await client.json("PUT /watches/w", { sources: "a", ...spec })).warnings;
  const cases = [
    [{ alerts: [{ reaches: ["press.example"] }] }, /cannot fire.*write "\*@press\.example"/],
    [{ alerts: [{ outside: ["Example.com"] }] }, /outside.*write "\*@example\.com"/],
    [{ alerts: [{ reaches: ["bop"] }] }, /one whole name.*did you mean "bob"/],
    [{ sources: "*@example.com" }, /no pattern in a source/],
  ];
  for (const [spec, expected] of cases) match((await warningsOf(spec)).join(), expected);
  equal(await warningsOf({ alerts: [{ reaches: ["bob", "ann.lee", "*@x.example"] }] }), undefined);
});

Deno.test("the log says what was probably meant, and names no person", async () => {
  using folder = tempFolder({ "a.txt": "a b 1\n" });
  await using server = await serve("a.txt --source a --outside example.com", { cwd: folder.path });
  await logged(server, /warning: "example\.com".*write "\*@example\.com"/);
  await server.json("PUT /watches/w", {
    sources: "a",
    alerts: [{ reaches: ["zed", "x.example"] }],
  });
  const { stderr } = await server.stop();
  match(stderr, /write "\*@x\.example"[^]*1 name that no event has/);
  ok(!stderr.includes("zed"), stderr);
});

Deno.test("the command watch warns of a bare domain too", async () => {
  using folder = tempFolder({ "a.txt": "a b 1\n" });
  const command = cli("watch a.txt --source a --reaches press.example".split(" "));
  await using running = new Running(command, { cwd: folder.path });
  match((await running.outcome()).stderr, /cannot fire.*write "\*@press\.example"/);
});
