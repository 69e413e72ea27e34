import { alertDestinations, createApp, Monitor, MonitorError } from "../../mod.ts";
import { MemoryStore } from "../../streams/monitor/stores/memory_store.ts";
import { deepEqual, doesNotMatch, equal, match, ok, throws } from "../deps/assert.ts";
import { Webhook } from "../deps/standardwebhooks.ts";
import { until } from "../support/serve.ts";
import { ANYONE, flood, Receiver, SECRET, status } from "./receiver.ts";

async function watching(options, spec = ANYONE) {
  const monitor = new Monitor({ destinations: alertDestinations({ secret: SECRET, ...options }) });
  await monitor.watch("w", spec);
  return monitor;
}

const deliveryOf = async (monitor) => (await monitor.listAlerts()).alerts[0].delivery;

Deno.test("standardwebhooks verifies a flood, in small batches, with either secret", async () => {
  await using receiver = new Receiver();
  const next = `whsec_${btoa("the key that replaces the first.")}`;
  const webhook = receiver.url.replace("//", "//ann:p%40ss@");
  await using monitor = await watching({ webhook, secret: `${SECRET} ${next}` });
  await monitor.ingest(flood(2000, "ø語語語語語語語語"));
  await receiver.hears(2000);
  equal(receiver.alerts.length, 2000);
  ok(receiver.requests.length < 60);
  for (const { body, headers, json } of receiver.requests) {
    for (const secret of [SECRET, next]) deepEqual(new Webhook(secret).verify(body, headers), json);
    throws(() => new Webhook(SECRET).verify(body.replace("ø", "o"), headers));
    deepEqual([Object.keys(json), json.type], [["type", "timestamp", "data"], "lightcone.alerts"]);
    equal(headers.authorization, `Basic ${btoa("ann:p@ss")}`);
    ok(new TextEncoder().encode(body).length < 20_000);
  }
});

Deno.test("a failed send is repeated as it was, no sooner than Retry-After", async () => {
  await using receiver = new Receiver();
  receiver.answer = () =>
    receiver.requests.length === 1 ? status(429, { "Retry-After": "2" }) : status(204);
  await using monitor = await watching({ webhook: receiver.url });
  await monitor.ingest(flood(1));
  await until(() => receiver.requests.length === 1);
  await monitor.ingest(flood(1, "later"));
  await receiver.hears(2);
  const [first, second] = receiver.requests;
  ok(second.at - first.at >= 1990);
  deepEqual([second.body, second.headers["webhook-id"]], [first.body, first.headers["webhook-id"]]);
});

Deno.test("a stalled receiver and a redirect hold up neither events nor the others", async () => {
  await using stalled = new Receiver();
  await using moved = new Receiver();
  await using elsewhere = new Receiver();
  await using well = new Receiver();
  const release = Promise.withResolvers<Response>();
  stalled.answer = () => release.promise;
  moved.answer = () => status(307, { Location: elsewhere.url });
  await using monitor = await watching({
    slack: stalled.url,
    alertmanager: moved.url,
    webhook: well.url,
  });
  for (const event of flood(20)) await monitor.ingest(event);
  await well.hears(20);
  const expected = { webhook: "sent", slack: "waiting", alertmanager: "retrying" };
  await until(async () => JSON.stringify(await deliveryOf(monitor)) === JSON.stringify(expected));
  deepEqual([stalled.requests.length, elsewhere.requests.length], [1, 0]);
  release.resolve(status(200));
});

Deno.test("an alert that a receiver refuses keeps waiting, and the rest get past it", async () => {
  await using receiver = new Receiver();
  receiver.answer = ({ body }) => status(body.includes('"v0"') ? 422 : 200);
  await using monitor = await watching({ webhook: receiver.url });
  await monitor.ingest(flood(2));
  await receiver.hears(1);
  equal(receiver.alerts[0].vertex, "v1");
  receiver.answer = () => status(200);
  await receiver.hears(2);
});

Deno.test("a store that refuses writes delays an alert, which is not sent unstored", async () => {
  await using receiver = new Receiver();
  const store = new MemoryStore();
  store.saveRecords = () => Promise.reject(new MonitorError("unavailable", "The disk is full"));
  const destinations = alertDestinations({ webhook: receiver.url, secret: SECRET });
  await using monitor = new Monitor({ store, destinations });
  await monitor.watch("w", ANYONE);
  await monitor.ingest(flood(1));
  deepEqual([(await monitor.listAlerts()).alerts, receiver.requests], [[], []]);
  delete store.saveRecords;
  await receiver.hears(1);
});

Deno.test("closing sends what is due, also to a destination that came later", async () => {
  await using receiver = new Receiver();
  const monitor = await watching({});
  await monitor.ingest(flood(1));
  await monitor.listAlerts();
  createApp(monitor, {
    destinations: alertDestinations({ webhook: receiver.url, secret: SECRET }),
  });
  await monitor.ingest(flood(1, "last"));
  await monitor.close();
  deepEqual(receiver.alerts.map(({ vertex }) => vertex), ["v0", "last0"]);
});

Deno.test("Slack gets a flood as summaries, the most telling chains first", async () => {
  await using receiver = new Receiver();
  const alerts = [{ outside: ["v299"] }, { reaches: ["v299"] }];
  await using monitor = await watching({ slack: receiver.url }, { sources: "a", alerts });
  await monitor.ingest(flood(300));
  await until(async () => (await deliveryOf(monitor)).slack === "sent");
  const counts = receiver.requests.map(({ json }) => Number(/\d+/.exec(json.text) ?? 1));
  equal(counts.reduce((a, b) => a + b), 300);
  const texts = receiver.requests.at(-1).json.blocks.map(({ text }) => text.text);
  equal(texts[0], 'Watch "w" reached v299 at 299, in 1 hop\n299  a → v299');
  match(texts[5], /^And \d+ more: \d+ of watch "w"/);
  receiver.requests.slice(1).forEach(({ at }, i) => ok(at - receiver.requests[i].at >= 990));
});

Deno.test("names stay text in Slack, and within its limits", async () => {
  await using receiver = new Receiver();
  const names = ["<!channel> @here", "<https://x.example|*hi*> :x:", "a\nb\u0007", "&".repeat(999)];
  const chain = ["a", ...names, ...Array.from("0123456789", (digit) => digit + "<".repeat(900))];
  const rules = [{ count: 2 }, { count: 3 }, { count: 14 }];
  await using monitor = await watching({ slack: receiver.url }, { sources: "a", alerts: rules });
  await monitor.ingest(
    chain.slice(1).map((to, i) => ({ from: chain[i], to: [to], time: i, id: `<@U${i}>` })),
  );
  await until(async () => (await deliveryOf(monitor)).slack === "sent");
  const blocks = receiver.requests.flatMap(({ json }) => json.blocks);
  for (const { json } of receiver.requests) match(json.text, /^Lightcone raised \w+ alerts?$/);
  for (const { text: { text, ...kind } } of blocks) {
    deepEqual(kind, { type: "plain_text", emoji: false });
    doesNotMatch(text, /[<>]|&(?!amp;|lt;|gt;)/);
    ok(text.length <= 3000);
  }
  match(blocks[1].text.text, /&lt;!channel&gt; @here {2}\(&lt;@U0&gt;\)\n.*\n.* → a\ufffdb\ufffd/);
});

Deno.test("a bad destination is refused without repeating it", () => {
  const webhook = "http://127.0.0.1:1/private-path";
  const refusals = [
    [{ slack: "hooks.example/private-path" }, /^"slack" must be a whole address/],
    [{ alertmanager: "localhost:9093" }, /^"alertmanager" must be a whole address/],
    [{ webhook }, /^"secret" must be set to sign the webhook/],
    [{ webhook, secret: "private-path!" }, /openssl rand/],
    [{ webHook: webhook }, /"webhook"/],
  ];
  for (const [options, expected] of refusals) {
    throws(() => alertDestinations(options), ({ message }) => {
      return expected.test(message) && !message.includes("private-path");
    });
  }
});
