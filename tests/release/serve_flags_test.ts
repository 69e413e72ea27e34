import { deepStrictEqual, match, ok, strictEqual } from "../deps/assert.ts";
import { existsSync } from "node:fs";
import { getExpectedTwilioSignature } from "../deps/twilio.ts";
import { cli, Running, tempFolder } from "../support/cli.ts";
import { serve, until } from "../support/serve.ts";
import { assertAsReleased, INPUTS } from "./answers.ts";

const EDGES = { "edges.csv": "from,to,time\na,b,1\n" };

Deno.test("serve follows a file into lightcone.db, and --db opens that again", async () => {
  using folder = tempFolder(EDGES);
  await using first = await serve("edges.csv --follow --source a", { cwd: folder.path });
  match(first.url, /^http:\/\/127\.0\.0\.1:\d+/);
  Deno.writeTextFileSync(`${folder.path}/edges.csv`, "b,c,2\n", { append: true });
  await until(async () => (await first.snapshot()).reached === 2);
  await first.stop();
  await using second = await serve(["--db", `${folder.path}/lightcone.db`]);
  strictEqual((await second.snapshot()).reached, 2);
});

Deno.test("serve's query flags make the watch `default`", async () => {
  const rules = "--source a --since 1 --until 9 --strict --undirected --block e";
  await using server = await serve(`rules.csv --db :memory: ${rules}`, { cwd: INPUTS });
  const { watches: [{ id, sources, since, until, strict, undirected, blocked }] } = await server
    .json("GET /watches");
  deepStrictEqual(
    [id, sources, since, until, strict, undirected, blocked],
    ["default", ["a"], 1, 9, true, true, ["e"]],
  );
});

Deno.test("serve's own flags and variables have their released effect", async () => {
  const publicUrl = "https://monitor.example";
  const env = { LIGHTCONE_TOKEN: "t", LIGHTCONE_TWILIO_AUTH_TOKEN: "k" };
  const flags = `--host localhost --public-url ${publicUrl} --retain 1h --limit eventsPerRequest=1`;
  await using server = await serve(`--db :memory: ${flags}`, { env });
  const edge = { from: "a", to: "b", time: 1e6 };
  await server.post(edge);
  strictEqual(await server.status("POST /events", [edge, edge]), 413);
  await until(async () => await server.status("POST /events", { ...edge, time: 1 }) === 422);

  const sms = { From: "+12025550100", To: "+12025550101", MessageSid: "SM1" };
  const signature = getExpectedTwilioSignature("k", `${publicUrl}/hooks/twilio`, sms);
  const headers = { "X-Twilio-Signature": signature };
  const signed = { method: "POST", body: new URLSearchParams(sms), headers };
  for (const [path, init, status] of [["/hooks/twilio", signed, 200], ["/watches", {}, 401]]) {
    const response = await fetch(server.url + path, init);
    strictEqual(response.status, status, await response.text());
  }
});

Deno.test("serve --demo plays traffic and stores nothing", async () => {
  using folder = tempFolder();
  await using server = await serve("--demo", { cwd: folder.path });
  await until(async () => (await server.snapshot()).reached > 0);
  ok(!existsSync(`${folder.path}/lightcone.db`));
});

Deno.test("watch --follow prints what a file gains", async () => {
  using folder = tempFolder(EDGES);
  const command = cli("watch edges.csv --follow --source a --format jsonl");
  await using watch = new Running(command, { cwd: folder.path });
  strictEqual(JSON.parse(await watch.stdout.next()).vertex, "b");
  Deno.writeTextFileSync(`${folder.path}/edges.csv`, "b,c,2\n", { append: true });
  strictEqual(JSON.parse(await watch.stdout.next()).vertex, "c");
});

Deno.test("the flags that 647a8d0 added to serve have their released effect", async () => {
  const limits = ["alertsPerRule", "secondsAhead", "fileBytes", "bodySeconds"]
    .map((name) => `--limit ${name}=9999`).join(" ");
  const memory = "--limit memoryBytes=99000000000 --limit bytesInFlight=99000000";
  const watch = "--source a --max-wait 1h --max-hops 2 --reaches d --outside b --count 2";
  const own = "--aliases aliases.txt --retain 1h --retain-strictly --log-format json";
  const flags = `rules.csv --db :memory: ${limits} ${memory} ${watch} ${own}`;
  await using server = await serve(flags, { cwd: INPUTS });
  const { watches } = await server.json("GET /watches");
  const { arrivals } = await server.snapshot();
  await server.post({ from: "c", to: "y", time: 1e6 });
  await until(async () => await server.metric("held_events") === 1);
  const moved = (await server.snapshot()).arrivals;

  await server.status("GET /watches/none");
  await server.status("GET /events");
  await server.status("DELETE /vertices/y");
  await server.status("DELETE /watches/default");
  const log = {};
  for (const line of (await server.stop()).stderr.trim().split("\n")) {
    const { time, message, event, ...fields } = JSON.parse(line);
    log[event] ??= { ...fields, time: typeof time, message: typeof message };
  }
  assertAsReleased("647a8d0/serve", { watches, arrivals, moved, log });
});
