import { deepStrictEqual, rejects, strictEqual } from "../deps/assert.ts";
import { Monitor, readGraph } from "../../mod.ts";
import { sqliteStore } from "../../streams/monitor/stores/sqlite_store.ts";
import { tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";
import { assertAsReleased, INPUTS } from "./answers.ts";

// The members and options that 647a8d0 added to a monitor.

const EVENTS = [...await readGraph(`${INPUTS}/rules.csv`)];

Deno.test("a monitor narrows, lists and forgets as released", async () => {
  await using monitor = new Monitor();
  await monitor.ingest(EVENTS);
  const targets = ["f", { vertex: "d", by: "1970-01-01T00:00:05Z" }];
  const calls = [
    ["watch", "w", { sources: "a", until: 8 }],
    ["watch", "hasty", { sources: "a", maxWait: 0.5 }],
    ["watch", "two", { sources: ["z", "gg"], blocked: "bb", maxWait: "1h" }],
    ["snapshot", "hasty"],
    ["snapshot", "two"],
    ["snapshot", "w", { maxHops: 1 }],
    ["snapshot", "w", { wait: false }],
    ["vertex", "w", "d", { maxHops: 2 }],
    ...[{}, { asOf: 4 }, { vertex: "d" }, { limit: 1 }].map((it) => ["gatekeepers", "w", it]),
    ...[{ maxWait: 0.5 }, { maxHops: 1 }].map((options) => ["origins", "f", options]),
    ...[{}, { limit: 1 }, { maxHops: 1 }].map((options) => ["commonOrigins", targets, options]),
    ["commonOrigins", "dd"],
    ...[{}, { search: "B" }, { limit: 2 }].map((options) => ["vertices", options]),
    ["events", { since: 2, until: 5 }],
    ["watch", "of e", { sources: "e" }],
    ["deleteMessage", "m1"],
    ["erase", "e"],
    ["ingest", EVENTS],
    ["events"],
    ["watches"],
    ["snapshot", "w", { asOf: 8 }],
  ];
  const answers = {};
  for (const [member, ...args] of calls) {
    const result = monitor[member](...args);
    const answer = await (member === "events" ? Array.fromAsync(result) : result);
    const question = `${member} ${JSON.stringify(args).slice(0, 90)}`;
    answers[question] = answer.next ? { ...answer, next: "a cursor" } : answer;
  }
  const { lag: _, occurrences, memory, ...status } = monitor.status();
  deepStrictEqual([typeof occurrences, typeof memory], ["number", "number"]);
  const { limits, timezone } = monitor;
  assertAsReleased("647a8d0/monitor", { ...answers, status, limits, timezone });
  await rejects(monitor.snapshot("w", { asof: 1 }), { code: "invalid" });
});

Deno.test("a backup opens as a store", async () => {
  using folder = tempFolder();
  const open = (name) => new Monitor({ store: sqliteStore(`${folder.path}/${name}`) });
  await using monitor = open("events.db");
  await monitor.ingest(EVENTS);
  const { size, bytes } = await monitor.backup();
  await Deno.writeFile(`${folder.path}/backup.db`, bytes);
  strictEqual(Deno.statSync(`${folder.path}/backup.db`).size, size);
  await using restored = open("backup.db");
  strictEqual((await restored.ingest(EVENTS)).duplicates, EVENTS.length);
});

Deno.test("retainStrictly moves a watch along, where retain alone keeps its past", async () => {
  const answers = {};
  for (const retainStrictly of [false, true]) {
    await using monitor = new Monitor({ retain: 100, retainStrictly });
    await monitor.watch("w", { sources: "a" });
    await monitor.ingest([...EVENTS, { from: "a", to: "y", time: 1000 }]);
    await until(() => monitor.status().events <= (retainStrictly ? 1 : EVENTS.length - 1));
    const { arrivals, horizon } = await monitor.snapshot("w");
    answers[`retainStrictly ${retainStrictly}`] = { arrivals, horizon };
  }
  assertAsReleased("647a8d0/retention", answers);
});

Deno.test("the limits secondsAhead and memoryBytes refuse events", async () => {
  const event = { from: "a", to: "b", time: Date.now() / 1000 + 3600 };
  const answers = {};
  for (const limit of ["secondsAhead", "memoryBytes"]) {
    await using monitor = new Monitor({ limits: { [limit]: 1 } });
    await until(() => monitor.ingest(event).then(() => false, ({ code }) => answers[limit] = code));
  }
  assertAsReleased("647a8d0/limits", answers);
});
