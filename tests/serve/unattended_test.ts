import { deepEqual, equal, match } from "../deps/assert.ts";
import { tempFolder } from "../support/cli.ts";
import { edges } from "../support/scenarios.ts";
import { logged, serve, until } from "../support/serve.ts";

Deno.test("one event from 2099 makes nothing late, and expires nothing of a backfill", async () => {
  using folder = tempFolder();
  const start = (more = "") => serve(`--retain 1d${more}`, { cwd: folder.path });
  const at = (time: string) => ({ from: "a", to: time, time });
  await using server = await start();
  const march = ["2020-03-01", "2020-03-01T01:00Z", "2020-03-01T02:00Z"];
  await server.post(["2020-01-01", ...march, "2099-01-01"].map(at));
  await logged(server, /^warning: Holding 1 event from over a day ahead/);
  await until(async () => await server.metric("held_events") < 5);
  deepEqual(await server.post(at("2020-03-01T06:00Z")), { accepted: 1, duplicates: 0, late: 0 });
  await server.stop();

  await using again = await start(" --limit secondsAhead=3600");
  const [first, last] = ["2020-03-01", "2020-03-01T06:00Z"].map((date) => Date.parse(date) / 1000);
  deepEqual((await again.json("GET /overview")).span, { first, last });
  const metrics = ["held_events", "outlier_events", "newest_event_timestamp_seconds"];
  deepEqual(await Promise.all(metrics.map((name) => again.metric(name))), [5, 1, last]);
  equal(await again.status("POST /events", at("2099-01-02")), 400);
});

Deno.test("a restart keeps alerts that were added to the watch of --source", async () => {
  using folder = tempFolder();
  const alerts = [{ reaches: ["b"] }];
  async function alertsAfter(args: string) {
    await using server = await serve(args, { cwd: folder.path });
    const [watch] = (await server.json("GET /watches")).watches;
    await server.json("PUT /watches/default", { sources: watch.sources, alerts });
    return [watch.alerts, /keeps its 1 alert rule/.test((await server.stop()).stderr)];
  }
  deepEqual(await alertsAfter("--source a"), [undefined, false]);
  deepEqual(await alertsAfter("--source a --strict"), [alerts, true]);
  deepEqual(await alertsAfter("--source a --count 2"), [[{ count: 2 }], false]);
  deepEqual(await alertsAfter("--source other"), [undefined, false]);
});

Deno.test("a service whose --source has been erased still starts, and says so", async () => {
  using folder = tempFolder({ "a.txt": "a b 1\nb c 2\n" });
  const start = () => serve("a.txt --follow --source a", { cwd: folder.path });
  await using server = await start();
  deepEqual((await server.json("DELETE /vertices/a")).removedWatches, ["default"]);
  await server.stop();
  await using again = await start();
  deepEqual(await again.json("GET /watches"), { watches: [] });
  equal((await again.post(edges("c>d@3"))).accepted, 1);
  match((await again.stop()).stderr, /warning: every --source has been erased/);
});
