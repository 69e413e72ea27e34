import { Buffer } from "node:buffer";
import { deepEqual, equal, match, ok } from "../../deps/assert.ts";
import { MonitorError } from "../../../streams/monitor/contract/monitor_error.ts";
import { MemoryStore } from "../../../streams/monitor/stores/memory_store.ts";
import { until } from "../../support/serve.ts";
import { assertRefused, Client } from "../support/client.ts";
import { mail, pairs, Restartable, STREAM } from "./support.ts";

const [first, second] = [mail("A1B"), mail("C2D", { from: "cy@x.org" })];
const noticesOf = ({ notices = [] }) => notices.map(({ text }) => text).join("\n");

/** A store that shows the last stream saved, and can refuse to save. */
function spiedStore() {
  const store = Object.assign(new MemoryStore(), { saved: undefined, isFull: false });
  const save = store.saveRecords.bind(store);
  store.saveRecords = (records) => {
    if (store.isFull) return Promise.reject(new MonitorError("unavailable", "The disk is full"));
    store.saved = records[0].value;
    return save(records);
  };
  return store;
}

Deno.test("without a stream, deliveries that lack their sender are counted", async () => {
  await using client = new Client();
  const orphans = first.to("bob@y.org") + first.to("dee@y.org");
  const answer = await client.json("POST /events", orphans + second.start + second.to("eve"));
  match(noticesOf(answer), /left out 2 deliveries whose sender .*\?stream=NAME/);
  equal(await client.metric("senderless_deliveries_total"), 2);
  await assertRefused(client.send("POST /events", orphans), [400, /no edge.*\?stream=NAME/]);
  equal(await client.metric("senderless_deliveries_total"), 4);
});

Deno.test("streams do not share their queues, and posts at once keep their order", async () => {
  await using client = new Client();
  await client.json("POST /events?stream=a", first.start);
  await client.json("POST /events?stream=b", mail("A1B", { from: "cy@x.org" }).start);
  const people = ["bob", "dee", "eve"];
  await Promise.all(people.map((to) => client.json("POST /events?stream=a", first.to(to))));
  deepEqual(await pairs(client.monitor), people.map((to) => `ann@x.org>${to}`));
});

Deno.test("a piece whose events were stored, but not its state, is safe to send again", async () => {
  const store = spiedStore();
  await using client = new Client({}, { store });
  await client.json(STREAM, first.sender);
  const piece = first.to("bob@y.org") + second.start;
  store.isFull = true;
  await assertRefused(client.send(STREAM, piece), [503, /full/]);
  store.isFull = false;
  equal((await client.json(STREAM, piece)).duplicates, 1);
  await client.json(STREAM, second.to("dee@y.org"));
  deepEqual(await pairs(client.monitor), ["ann@x.org>bob@y.org", "cy@x.org>dee@y.org"]);
});

Deno.test("a piped delivery is stored once the stream is quiet, also after a restart", async () => {
  await using server = new Restartable();
  await server.client.json(STREAM, first.start + first.piped("bob@x.org") + first.removed);
  await server.restart();
  const { monitor } = server.client;
  deepEqual(await pairs(monitor), []);
  await monitor.pieces.tidy(Date.now() / 1000 + 11);
  deepEqual(await pairs(monitor), ["ann@x.org>bob@x.org"]);
});

Deno.test("an erased name leaves a stream's bytes, wherever it was", async () => {
  await using server = new Restartable();
  const { client, client: { monitor } } = server;
  const unfinished = mail("E3F", { from: "Ann@X.org" }).sender.slice(0, -10);
  const lines = [first.start, first.to("bob@y.org"), second.start, second.piped("ann@x.org")];
  await client.json(STREAM, lines.join("") + unfinished);
  match(server.bytes, /Ann@X\.org/);
  await monitor.erase("ann@x.org");
  ok(!/ann@x\.org|id-A1B/i.test(server.bytes));

  const later = [" active)\n", first.to("eve@y.org"), second.to("dee@y.org"), mail("F4A").start];
  await client.json(`${STREAM}&end`, later.join(""));
  deepEqual(await pairs(monitor), ["cy@x.org>dee@y.org"]);
  ok(!/ann@x\.org/i.test(server.bytes));
});

Deno.test("a deleted message leaves a stream, and its retry does not bring it back", async () => {
  await using server = new Restartable();
  const { client } = server;
  await client.json(STREAM, first.start + first.to("bob@y.org", undefined, "deferred"));
  match(server.bytes, /id-A1B/);
  await client.monitor.deleteMessage("id-A1B@x.org");
  ok(!/id-A1B|ann@x/.test(server.bytes));
  const answer = await client.json(STREAM, first.sender + first.to("bob@y.org"));
  match(noticesOf(answer), /1 of an erased sender or message/);
  deepEqual(await pairs(client.monitor), []);
});

Deno.test("retention takes an idle stream's old names off the disk", async () => {
  await using server = new Restartable({ retain: "1d" });
  const { client } = server;
  await client.json(STREAM, first.start + first.to("bob@y.org") + second.sender.slice(0, -5));
  match(server.bytes, /cy@x\.org/);
  const times = ["01", "02", "03"].map((hour) => `2024-03-09T${hour}:00:00Z`);
  await client.json("POST /events", times.map((time) => ({ from: "u", to: "v", time })));
  await until(() => !/ann@x|bob@y|cy@x/.test(server.bytes));
});

Deno.test("a stream stays within its room, and keeps the deferred mail longest", async () => {
  const store = spiedStore();
  await using client = new Client({}, { store });
  await client.json(STREAM, first.start + first.to("bob@y.org", undefined, "deferred"));
  const many = (count, linesOf) =>
    Array.from({ length: count }, (_, i) => linesOf(mail(`B${1000 + i}`))).join("");
  await client.json(STREAM, many(4000, (one) => one.start + one.piped("dee@y.org")));
  ok(JSON.stringify(store.saved).length < 900 << 10);
  await client.json(`${STREAM}&end`, first.to("bob@y.org"));
  equal(client.monitor.status().events, 4001);

  const answer = await client.json(STREAM, many(5000, (one) => one.start) + "x".repeat(70_000));
  match(noticesOf(answer), /over 64 KiB[^]*no room for [\d,]+ queued mails/);
  ok(JSON.stringify(store.saved).length < 900 << 10);
  await client.monitor.pieces.tidy(Date.now() / 1000 + 31 * 24 * 3600);
  equal(store.saved, undefined);
});

Deno.test("a bad line costs only itself, and what is no log is refused", async () => {
  await using client = new Client();
  const bad = first.to("eve@y.org", "Feb 31 09:00:00");
  const { accepted, skipped } = await client.json(STREAM, first.start + bad + first.to("bob"));
  deepEqual([accepted, skipped], [1, 1]);

  const post = (query, body, headers?) => client.send(`POST /events?${query}`, body, headers);
  await assertRefused(post("stream=b", "from,to,time\na,b,1\n"), [400, /without "stream"/]);
  await assertRefused(post("stream=b", [{ from: "a", to: "b", time: 1 }]), [400, /server's log/]);
  await assertRefused(post("stream=b", '[{"log":"Mar'), [400, /must be whole/]);
  await assertRefused(post("stream=b", Buffer.from(first.start, "utf16le")), [400, /UTF-16/]);
  await assertRefused(post("stream=b&format=csv", first.start), [400, /one of postfix/]);
  await assertRefused(post("stream=b&timezone=Mars", first.start), [400, /Mars/]);
  await assertRefused(post("stream=", first.start), [400, /1 to 200/]);
  await assertRefused(post("stream=b&preview", first.start), [400, /keep one/]);
  await assertRefused(post("end", first.start), [400, /name its "stream"/]);
  const packed = post("stream=b", "x", { "Content-Type": "application/msgpack" });
  await assertRefused(packed, [415, /format to json/]);
});

Deno.test("a stream's last piece shows in the status, also after a restart", async () => {
  await using server = new Restartable();
  await server.client.json(STREAM, second.to("dee@y.org") + first.start + first.piped("bob"));
  const [input] = server.client.monitor.status().inputs;
  deepEqual([input.name, input.skipped], ["stream mx", 1]);
  await server.restart();
  const { client } = server;
  await client.monitor.ready;
  await client.monitor.pieces.tidy(Date.now() / 1000 + 11);
  const metric = 'input_last_success_timestamp_seconds{input="stream mx"}';
  equal(await client.metric(metric), input.lastSuccess);

  await client.json("POST /events?stream=eve@x.org", first.start);
  await client.monitor.erase("eve@x.org");
  ok(!server.bytes.includes("eve@x.org"));
});

Deno.test("a stream too many is refused, and the others go on", async () => {
  await using client = new Client();
  for (let i = 0; i < 1000; i++) await client.json(`POST /events?stream=${i}`, first.start);
  await assertRefused(client.send(STREAM, first.start), [409, /1000 streams/]);
  equal((await client.json("POST /events?stream=0", first.to("bob@y.org"))).accepted, 1);
});
