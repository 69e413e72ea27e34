import { join } from "node:path";
import { commonOrigins, gatekeepers, latestDepartures, Monitor } from "../../../mod.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { deepEqual, equal, notEqual, ok, rejects } from "../../deps/assert.ts";
import { tempFolder } from "../../support/cli.ts";
import { TestClock } from "../clock.ts";
import { assertVertices, graphWith } from "../support.ts";
import { cases, TOPICS } from "./cases.ts";

const byArrival = (a, b) => (a.arrival ?? a.time) - (b.arrival ?? b.time);

Deno.test("under about, a monitor answers as a batch query over the filtered edges", async () => {
  for (const { events: all, pick, seed } of cases(150)) {
    const [about, fits] = pick(TOPICS);
    const options = pick([{}, {}, { strict: true }, { undirected: true }, { since: 2, until: 9 }]);
    await using monitor = new Monitor({ tags: true });
    const [early, ...rest] = [
      all.slice(0, 10),
      all.slice(10, 20),
      ...all.slice(20).map((e) => [e]),
    ];
    await monitor.ingest(early);
    await monitor.watch("w", { sources: "a", about, ...options });
    for (const part of rest) await monitor.ingest(part);
    const gone = pick(all).id;
    await monitor.deleteMessage(gone);

    const events = all.filter(({ id, tags = [] }) => id !== gone && tags.some(fits));
    await assertVertices(monitor, {
      id: "w",
      sources: ["a"],
      events,
      options,
      asOf: pick([6, 99]),
    });
    const graph = graphWith(events, ["a", "b"]);
    const [rules, label] = [{ ...options, about }, `seed ${seed}`];
    deepEqual(
      (await monitor.gatekeepers("w")).gatekeepers,
      [...gatekeepers(graph, "a", options)],
      label,
    );
    deepEqual(
      (await monitor.origins("b", rules)).origins,
      [...latestDepartures(graph, "b", options)],
      label,
    );
    const common = (await monitor.commonOrigins(["a", "b"], rules)).origins;
    const reaches = (rows) => Object.fromEntries([...rows].map((row) => [row.vertex, row.reaches]));
    if (common.length > 2) {
      deepEqual(reaches(common), reaches(commonOrigins(graph, ["a", "b"], options)), label);
    }
    const listed = Array.fromAsync(monitor.events({ about }));
    if (events.length > 0) deepEqual(await listed, events.toSorted(byArrival), label);
    else await rejects(listed, { code: "not-found" });
  }
});

Deno.test("a watch on a topic outlasts retention and a restart", async () => {
  for (const { events: all, pick } of cases(8)) {
    using folder = tempFolder();
    const [[about, fits], retentionClock] = [pick(TOPICS), new TestClock()];
    const store = () => sqliteStore(join(folder.path, "a.db"));
    const events = all.filter(({ tags = [] }) => tags.some(fits));
    const query = { id: "w", sources: ["a"], events, options: {} };
    await using first = new Monitor({ store: store(), tags: true, retain: 4, retentionClock });
    await first.watch("w", { sources: "a", about });
    await first.ingest(all);
    await retentionClock.advance(1);
    ok(first.status().events < all.length);
    await assertVertices(first, query);
    await first.close();
    await using second = new Monitor({ store: store() });
    await assertVertices(second, query);
  }
});

Deno.test("a topic that matches nothing is unknown until an event is about it", async () => {
  await using monitor = new Monitor({ tags: ["subject"] });
  await monitor.ingest({ from: "a", to: "b", time: 1, subject: "Fwd: Q3 forecast" });
  await monitor.watch("w", { sources: "a", about: "RE: Q4 Forecast" });
  const unknown = [{ vertex: "q4 forecast", role: "about", nearest: ["subject:q3 forecast"] }];
  deepEqual((await monitor.snapshot("w")).unknown, unknown);
  deepEqual((await monitor.origins("b", { about: "q4 forecast" })).unknown, unknown);
  await monitor.ingest({ from: "x", to: "y", time: 2, id: "m", subject: "Q4 forecast" });
  equal((await monitor.snapshot("w")).unknown, undefined);
  await monitor.deleteMessage("m");
  deepEqual((await monitor.snapshot("w")).unknown, unknown);
});

Deno.test("a monitor keeps no tags unless asked, and says so", async () => {
  await using monitor = new Monitor();
  await monitor.ingest({ from: "a", to: "b", time: 1, subject: "Q3", tags: ["case:1"] });
  deepEqual(await Array.fromAsync(monitor.events()), [{ from: "a", to: "b", time: 1 }]);
  await rejects(monitor.watch("w", { sources: "a", about: "q3" }), /keeps no tags.*--tags/);
  await rejects(monitor.origins("b", { about: "q3" }), /keeps no tags/);
});

Deno.test("a repeat changes no tags, and the receipt says what it brought", async () => {
  await using monitor = new Monitor({ tags: true });
  const edge = { from: "a", to: "b", time: 1, id: "m" };
  await monitor.ingest({ ...edge, tags: { of: "another shape" }, subject: 5 });
  equal((await monitor.ingest({ ...edge, subject: "Q3" })).lackingTags, 1);
  deepEqual(await Array.fromAsync(monitor.events()), [edge]);
});

Deno.test("a watch that gets another topic raises its alerts anew", async () => {
  await using monitor = new Monitor({ tags: true });
  await monitor.ingest({ from: "a", to: "b", time: 1, tags: ["case:1", "case:2"] });
  const ids = [];
  for (const about of ["case:1", "case:2"]) {
    await monitor.watch("w", { sources: "a", about, alerts: [{ reaches: ["b"] }] });
    ids.push((await monitor.listAlerts()).alerts[0].id);
  }
  notEqual(ids[0], ids[1]);
});
