import { join } from "node:path";
import { alertDestinations, Monitor } from "../../../mod.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { Receiver } from "../../alerts/receiver.ts";
import { deepEqual, doesNotMatch, equal, match, ok } from "../../deps/assert.ts";
import { tempFolder } from "../../support/cli.ts";
import { until } from "../../support/serve.ts";
import { TestClock } from "../clock.ts";
import { filesHolding } from "../stores/files.ts";
import { alertsOf, LINK, passedDown, RULE } from "./worms.ts";

const WORM = passedDown("ann bob cat dan");
const stored = ({ path }, options = {}) =>
  new Monitor({ store: sqliteStore(join(path, "a.db")), tags: true, ...options });

Deno.test("an outbreak's alert has its tag, origins, forwarders and chain", async () => {
  await using monitor = new Monitor({ tags: true });
  await monitor.watch("w", { alerts: [RULE] });
  await monitor.ingest(WORM);
  const [{ id, raised, group, handled: _, ...alert }] = await alertsOf(monitor);
  ok(id && raised && group);
  deepEqual(alert, {
    ...{ watch: "w", rule: "forwarders", count: 2, within: 100, tag: LINK },
    ...{ origins: ["ann"], forwarders: ["bob", "cat"], vertex: "dan", arrival: 3, hops: 3 },
    spread: { holders: 4, origins: 1, forwarders: 2, generations: 3, burst: 2 },
    path: WORM.map(({ tags: _, ...edge }) => edge),
    delivery: {},
  });
});

Deno.test("it is stored first, sent after a restart, and not raised again by new numbers", async () => {
  using folder = tempFolder();
  const sent = [];
  const refusing = {
    name: "webhook",
    batch: { alerts: 9 },
    send: () => Promise.reject(new Error()),
  };
  await using first = stored(folder, { destinations: [refusing] });
  await first.watch("w", { alerts: [RULE] });
  await first.ingest(WORM);
  const [{ id }] = await alertsOf(first);
  await first.close();

  const send = (alerts) => Promise.resolve(void sent.push(...alerts));
  await using second = stored(folder, { destinations: [{ ...refusing, send }] });
  await until(() => sent.length > 0);
  await second.watch("w", { alerts: [{ forwarders: 1 }] });
  await second.ingest(passedDown("dan eve fay", { from: 4 }));
  deepEqual((await alertsOf(second)).map((alert) => alert.id), [id]);
  deepEqual(sent.map((alert) => [alert.id, alert.tag]), [[id, LINK]]);
});

Deno.test("chat shows as one the alerts that one message set off", async () => {
  await using receiver = new Receiver();
  const destinations = alertDestinations({ slack: receiver.url });
  await using monitor = new Monitor({ tags: true, destinations });
  await monitor.watch("w", { alerts: [RULE] });
  const tags = [LINK, "file:pay.exe", "case:7"];
  await monitor.ingest([
    ...passedDown("a b c d", { tags }),
    ...passedDown("p q r s", { tags: ["x"] }),
  ]);
  const groups = Map.groupBy(await alertsOf(monitor), ({ group }) => group);
  deepEqual([...groups.values()].map(({ length }) => length), [3, 1]);
  await until(() => receiver.requests.length > 0);
  const texts = JSON.parse(receiver.requests[0].body).blocks.map(({ text }) => text.text);
  equal(texts.length, 2);
  deepEqual(texts[0].split("\n").slice(0, 3), [
    'Watch "w" found an outbreak of "link:bait[.]example/x", "file:pay.exe", "case:7": ' +
    "2 passed it on within 1m 40s, by 3, and 4 have it",
    "Begun by a. Passed on by b, c.",
    "1  a → b  (19-1)",
  ]);
});

Deno.test("erasure takes names out of the lists, and the tag once no event has it", async () => {
  using folder = tempFolder();
  await using monitor = stored(folder);
  await monitor.watch("w", { alerts: [RULE] });
  await monitor.watch("topic", { about: LINK });
  await monitor.ingest([...passedDown("ann bobby caty dan"), {
    ...WORM[0],
    from: "zelda",
    id: "z",
  }]);
  deepEqual((await alertsOf(monitor))[0].origins, ["ann", "zelda"]);

  deepEqual((await monitor.erase("zelda")).removedWatches, []);
  await monitor.erase("caty");
  const [{ origins, forwarders, tag }] = await alertsOf(monitor);
  deepEqual([origins, forwarders, tag], [["ann", "[erased]"], ["bobby", "[erased]"], LINK]);
  deepEqual((await monitor.snapshot("topic")).arrivals.map(({ vertex }) => vertex), ["bobby"]);

  await monitor.unwatch("topic");
  await monitor.erase("bobby");
  doesNotMatch(JSON.stringify(await alertsOf(monitor)), /bait|bobby/);
  for (const text of ["zelda", "caty", "bobby", "bait"]) {
    deepEqual(await filesHolding(folder.path, text), [], text);
  }
});

Deno.test("deleting the newsletter that explained everyone can make an outbreak", async () => {
  await using monitor = new Monitor({ tags: true });
  await monitor.watch("w", { alerts: [RULE] });
  await monitor.ingest([{ ...WORM[0], to: ["cat", "dan"], id: "news" }, ...WORM]);
  deepEqual(await alertsOf(monitor), []);
  await monitor.deleteMessage("news");
  equal((await alertsOf(monitor)).length, 1);
});

for (const retainStrictly of [false, true]) {
  Deno.test(`retention (strict: ${retainStrictly}) takes the tag, and the watch goes on`, async () => {
    using folder = tempFolder();
    const retentionClock = new TestClock();
    await using monitor = stored(folder, { retain: 1000, retainStrictly, retentionClock });
    await monitor.watch("w", { alerts: [RULE] });
    await monitor.ingest(WORM);
    equal((await alertsOf(monitor)).length, 1);
    await monitor.ingest(passedDown("p q r", { from: 5000, tags: ["case:new"] }));
    await retentionClock.advance(1);
    equal(monitor.status().events, 2);
    await until(async () => (await filesHolding(folder.path, "bait")).length === 0);
    await monitor.ingest(passedDown("r s", { from: 5002, tags: ["case:new"] }));
    const tags = (await alertsOf(monitor)).map(({ tag }) => tag);
    deepEqual(tags, [...retainStrictly ? [] : ["[erased]"], "case:new"]);
  });
}

Deno.test("retention waits for the search, and keeps a followed cascade whole", async () => {
  using folder = tempFolder();
  const retentionClock = new TestClock();
  const options = { retain: 1000, retentionClock };
  await using first = stored(folder, options);
  await first.watch("w", { alerts: [RULE] });
  await first.watch("topic", { about: "case:old" });
  const raised = [];
  first.alerts().subscribe(({ tag }) => raised.push(tag));
  const old = [...WORM, ...passedDown("a b c", { tags: ["case:old"] })];
  await first.ingest([...old, ...passedDown("p q r", { from: 5000, tags: ["other"] })]);
  await retentionClock.advance(1);
  deepEqual([raised, first.status().events], [[LINK], 4]);

  await first.ingest(passedDown("c d", { from: 5005, tags: ["case:old"] }));
  const { arrivals } = await first.snapshot("topic");
  deepEqual(arrivals.at(-1), { vertex: "d", arrival: 5005, hops: 3, via: "c", source: "a" });
  await first.close();
  await using second = stored(folder, options);
  deepEqual((await second.snapshot("topic")).arrivals, arrivals);
});

Deno.test("a rule that has raised its share says so once, and stops", async () => {
  await using monitor = new Monitor({ tags: true, limits: { alertsPerRule: 2 } });
  await monitor.watch("w", { alerts: [RULE] });
  await monitor.ingest(passedDown("a b c d", { tags: ["t1", "t2", "t3", "t4"] }));
  deepEqual((await alertsOf(monitor)).map(({ rule }) => rule), [
    "forwarders",
    "forwarders",
    "limit",
  ]);
});

Deno.test("a cascade that outgrows its room halts, and is exact before then", async () => {
  await using monitor = new Monitor({ tags: true, limits: { occurrencesPerWatch: 18 } });
  await monitor.ingest(passedDown("a b c d e"));
  await monitor.watch("w", { about: LINK });
  const { halted, arrivals } = await monitor.snapshot("w");
  deepEqual([halted.at, arrivals.map(({ vertex }) => vertex)], [3, ["b", "c"]]);
  match(halted.reason, /occurrencesPerWatch/);
  await monitor.unwatch("w");
  equal(monitor.status().occurrences, 0);
});
