import { assertRefused, lightcone } from "../cli/lightcone.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "../deps/assert.ts";
import { Webhook } from "../deps/standardwebhooks.ts";
import { Client } from "../http/support/client.ts";
import { EventReader } from "../http/support/event_reader.ts";
import { lacks, Running, tempFolder } from "../support/cli.ts";
import { logged, serve, until } from "../support/serve.ts";
import { ANYONE, flood, Receiver, SECRET, status } from "./receiver.ts";

const NEEDS_ALERTMANAGER = { ignore: lacks("prometheus-alertmanager") };

Deno.test("Alertmanager shows the alert, and routes it", NEEDS_ALERTMANAGER, async () => {
  await using pager = new Receiver();
  using folder = tempFolder({
    "config.yml": "route: { receiver: pager, group_wait: 0s }\n" +
      `receivers: [{ name: pager, webhook_configs: [{ url: "${pager.url}" }] }]`,
  });
  await using alertmanager = new Running([
    ...["prometheus-alertmanager", "--config.file=config.yml", "--storage.path=."],
    ...["--cluster.listen-address=", "--web.listen-address=127.0.0.1:0"],
  ], { cwd: folder.path });
  let url;
  while (!url) url = /Listening on.*(127\.0\.0\.1:\d+)/.exec(await alertmanager.stderr.next())?.[1];
  const env = { LIGHTCONE_ALERT_ALERTMANAGER: `http://${url}` };
  const flags = "--db :memory: --source ann@example.com --outside *@example.com";
  await using server = await serve(flags, { env });
  await server.post([
    { from: "ann@example.com", to: "bob@example.com", time: "2024-03-05T09:00:00Z", id: "m1" },
    { from: "bob@example.com", to: "zoë@press.example", time: "2024-03-05T09:15:00Z", id: "m2" },
  ]);
  await until(() => pager.requests.length > 0);
  const [{ id }] = (await server.json("GET /alerts")).alerts;
  const [shown, ...others] = await (await fetch(`http://${url}/api/v2/alerts`)).json();
  deepEqual([shown.status.state, others], ["active", []]);
  deepEqual(shown.labels, {
    ...{ alertname: "Lightcone", watch: "default", rule: "outside" },
    ...{ vertex: "zoë@press.example", id },
  });
  deepEqual(shown.annotations, {
    summary:
      'Watch "default" reached an outsider, zoë@press.example, at 2024-03-05 09:15:00 UTC, ' +
      "in 2 hops",
    description: "2024-03-05 09:00:00 UTC  ann@example.com → bob@example.com  (m1)\n" +
      "2024-03-05 09:15:00 UTC  bob@example.com → zoë@press.example  (m2)",
  });
  equal(pager.requests[0].json.alerts[0].labels.id, id);
});

Deno.test("serve counts and logs a failing send, without its address, secret or names", async () => {
  await using receiver = new Receiver();
  receiver.answer = () => status(500);
  const flags = "--db :memory: --source a --reaches mallory* --count 9 --max-hops 1";
  await using server = await serve(flags, { env: receiver.env });
  const [{ alerts }] = (await server.json("GET /watches")).watches;
  deepEqual(alerts, [{ reaches: ["mallory*"], maxHops: 1 }, { count: 9, maxHops: 1 }]);
  async function counts() {
    const text = await (await server.send("GET /metrics")).text();
    return ["sent_total", "failed_total", "waiting"].map((name) =>
      Number(new RegExp(`^lightcone_alerts_${name}{destination="webhook"} (.+)`, "m").exec(text)[1])
    );
  }
  await server.post(flood(2, "mallory"));
  await until(async () => (await counts())[1] >= 2);
  deepEqual((await counts()).toSpliced(1, 1), [0, 2]);
  receiver.answer = () => status(200);
  await until(async () => (await counts())[2] === 0);
  equal((await counts())[0], 2);
  const { stdout, stderr } = await server.stop();
  match(stderr, /Cannot send alerts to webhook: it answered 500; 2 wait/);
  doesNotMatch(stdout + stderr, /private-path|whsec|mallory/);
});

Deno.test("a watch's stream carries its alerts, and /alerts can list one watch's", async () => {
  await using client = new Client();
  for (const id of ["other", "w"]) await client.json(`PUT /watches/${id}`, ANYONE);
  const stream = new EventReader(await client.send("GET /watches/w/stream"));
  equal((await stream.next()).event, "snapshot");
  await client.post("a>b@1");
  const sent = [await stream.next(), await stream.next()].find(({ event }) => event === "alert");
  const { alerts, next } = await client.json("GET /alerts?watch=w");
  deepEqual([alerts, next], [[{ ...sent.data, handled: false, delivery: {} }], null]);
  await stream.cancel();
});

Deno.test("the demo raises an alert", async () => {
  await using server = await serve("--demo");
  await until(async () => (await server.json("GET /alerts")).alerts.length > 0);
  const { alerts } = await server.json("GET /alerts");
  ok(alerts.some(({ pattern, path }) => pattern === "*@legal.example.com" && path.length > 1));
});

Deno.test("test-alert tries each destination, and says how it went", async () => {
  await using receiver = new Receiver();
  const gone = new Receiver();
  await gone[Symbol.asyncDispose]();
  const env = { ...receiver.env, LIGHTCONE_ALERT_SLACK: gone.url };
  deepEqual(await lightcone("test-alert", { env }), {
    code: 1,
    stdout: "Sent a test alert to webhook\n",
    stderr: "error: cannot send a test alert to slack: it refused the connection\n",
  });
  const [{ body, headers }] = receiver.requests;
  equal(new Webhook(SECRET).verify(body, headers).type, "lightcone.test");
  assertRefused(await lightcone("test-alert"), [2, /set LIGHTCONE_ALERT_WEBHOOK/]);
});

Deno.test("serve refuses a webhook without a secret, and rules without a source", async () => {
  const env = { LIGHTCONE_ALERT_WEBHOOK: "http://127.0.0.1:1" };
  const command = "serve --port 0 --db :memory:";
  assertRefused(await lightcone(command, { env }), [2, /LIGHTCONE_ALERT_SECRET must be set/]);
  assertRefused(await lightcone(`${command} --count 5`), [2, /--count .* add --source/]);
});

Deno.test("alerts that would fill the heap wait, and are raised once there is room", async () => {
  const env = { DENO_V8_FLAGS: "--max-old-space-size=64" };
  await using server = await serve("--db :memory:", { env });
  const name = (i) => `${i}@${"x".repeat(200)}.example`;
  const chain = Array.from(
    { length: 2500 },
    (_, i) => ({ from: name(i), to: name(i + 1), time: i }),
  );
  await server.post([...chain, { from: "a", to: "b", time: 1 }]);
  await server.json("PUT /watches/long", { ...ANYONE, sources: name(0) });
  await logged(server, /Stored alerts fill their share of the JavaScript heap/);
  await server.json("PUT /watches/short", ANYONE);
  const countOf = async (watch) => (await server.json(`GET /alerts?watch=${watch}&limit=0`)).count;
  equal(await countOf("short"), 0);
  equal(await server.metric("alerts_room_used_ratio") > 1, true);
  await server.json("DELETE /watches/long");
  await until(async () => await countOf("short") === 1);
});
