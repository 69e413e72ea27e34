import { deepStrictEqual, equal, match, rejects, throws } from "../deps/assert.ts";
import { Monitor } from "../../mod.ts";
import { firstValueFrom } from "../../streams/deps/rxjs.ts";
import { MemoryStore } from "../../streams/monitor/stores/memory_store.ts";
import { edges } from "../support/scenarios.ts";
import { assertArrivals } from "./support.ts";

const GOOD = { from: "a", to: "b", time: 1 };

Deno.test("names and times are normalised as the readers do", async () => {
  await using monitor = new Monitor({ region: "US" });
  await monitor.watch("w", { sources: "Ann <Ann@Example.com>", since: "2023-11-14" });
  await monitor.ingest([
    { from: "ANN@example.com", to: ["(202) 555-0143", "007"], time: 1700000000000 },
    { from: "+1 202 555 0143", to: "bo@example.com, cy@example.com", time: "2023-11-14T22:13:20Z" },
  ]);
  const { arrivals } = await monitor.snapshot("w", { asOf: "1700000000" });
  const expected = ["+12025550143", "007", "bo@example.com", "cy@example.com"];
  deepStrictEqual(arrivals.map(({ vertex }) => vertex), expected);
  equal((await monitor.vertex("w", "202-555-0143")).arrival, 1700000000);
});

Deno.test("a Date is a time, whatever the unit of numbers", async () => {
  await using monitor = new Monitor();
  await monitor.watch("w", { sources: "a", since: new Date(1000) });
  const times = [new Date(500), new Date(1500)];
  await monitor.ingest(times.map((time) => ({ ...GOOD, time })), { timeUnit: "ns" });
  equal((await monitor.vertex("w", "b", { asOf: new Date(2000) })).arrival, 1.5);
  await rejects(monitor.ingest({ ...GOOD, time: new Date("soon") }), /"time" must be .* got NaN/);
});

Deno.test("a path is neither a store nor a feed", async () => {
  throws(() => new Monitor({ store: "events.db" }), /such as sqliteStore\(path\), got "events.db"/);
  await using monitor = new Monitor();
  await rejects(monitor.feed("sms.csv"), /"sms.csv": give .* readEdges\(path\)/);
});

Deno.test("a misspelt option is refused with the right name, and an unrelated one is not", async () => {
  throws(() => new Monitor({ timeZone: "UTC" }), { name: "TypeError", message: /"timezone" for/ });
  await using monitor = new Monitor({ format: "csv" });
  await monitor.watch("w", { sources: "a" });
  for (
    const [ask, meant] of [
      [() => monitor.ingest(GOOD, { time_unit: "ms" }), "timeUnit"],
      [() => monitor.feed([GOOD], { resumeable: true }), "resumable"],
      [() => monitor.snapshot("w", { asof: 1 }), "asOf"],
      [() => monitor.vertex("w", "b", { untill: 1 }), "until"],
      [() => monitor.origins("b", { block: "a" }), "blocked"],
    ]
  ) await rejects(ask, { code: "invalid", message: new RegExp(`write "${meant}" for`) });
  equal((await monitor.ingest(GOOD, { format: "csv", timezone: "UTC" })).accepted, 1);
  equal((await monitor.origins("b", { format: "csv" })).count, 1);
});

Deno.test("one bad event refuses its whole request, and is named", async () => {
  await using monitor = new Monitor({ limits: { idLength: 20, eventsPerRequest: 4 } });
  for (
    const [change, message] of [
      [{ from: undefined }, /event 2: "from" must be a name or a number, got nothing/],
      [{ from: "  " }, /"from" must be a name/],
      [{ to: [] }, /"to" must be a name, a number or a list/],
      [{ to: ["b", null] }, /each of "to" must be a name/],
      [{ time: NaN }, /"time" must be a finite number or a date, got NaN/],
      [{ time: "soon" }, /"time": "soon" is not a time/],
      [{ arrival: 0 }, /"arrival" must be at or after its time 1, got 0/],
      [{ id: {} }, /"id" must be text or a number/],
      [{ id: 2 ** 60 }, /"id" must be in quotes/],
      [{ id: "x".repeat(21) }, /"idLength" \(20\)/],
      [{ from: "x".repeat(21) }, /"idLength" \(20\)/],
      [{ id: "a\0" }, /valid Unicode without NUL/],
      [{ to: "\ud800" }, /valid Unicode/],
    ]
  ) await rejects(monitor.ingest([GOOD, { ...GOOD, ...change }]), { code: "invalid", message });
  await rejects(monitor.ingest([GOOD, [GOOD]]), /event 2: it must be an object/);
  const many = monitor.ingest([GOOD, { ...GOOD, to: [1, 2, 3, 4] }]);
  await rejects(many, { code: "too-large", message: /"eventsPerRequest" \(4\)/ });
  equal(monitor.status().events, 0);
});

Deno.test("a list of too many recipients is refused before any is read", async () => {
  await using monitor = new Monitor({ limits: { eventsPerRequest: 4 } });
  const repeats = { ...GOOD, to: ["b", "b", "b"] };
  for (const messages of [{ ...GOOD, to: Array(5).fill(null) }, [repeats, repeats]]) {
    await rejects(monitor.ingest(messages), { code: "too-large" });
  }
});

Deno.test("a question that closing overtakes is not told that its watch is gone", async () => {
  const synced = Promise.withResolvers();
  const store = new MemoryStore();
  const monitor = new Monitor({ store });
  await monitor.watch("w", { sources: "a" });
  store.sync = () => synced.promise;
  const questions = [monitor.snapshot("w"), firstValueFrom(monitor.updates("w"))];
  await monitor.close();
  synced.resolve();
  await Promise.all(questions.map((question) => rejects(question, { code: "unavailable" })));
});

Deno.test("a long list of recipients in one text is not one long name", async () => {
  await using monitor = new Monitor();
  const to = Array.from({ length: 200 }, (_, i) => `person${i}@example.com`).join(", ");
  equal((await monitor.ingest({ ...GOOD, to })).accepted, 200);
});

Deno.test("recipients repeated in a text count against the limit too", async () => {
  await using monitor = new Monitor({ limits: { eventsPerRequest: 50 } });
  await rejects(monitor.ingest({ ...GOOD, to: "+1 202 555 0143,".repeat(500) }), {
    code: "too-large",
  });
});

Deno.test("a bad watch or question is refused with its cause", async () => {
  await using monitor = new Monitor({ limits: { watches: 1, verticesPerWatch: 2 } });
  await monitor.watch("w", { sources: "a" });
  await monitor.ingest(GOOD);
  for (
    const [ask, code, message] of [
      [() => monitor.watch("a/b", { sources: "a" }), "invalid", /its id must be/],
      [() => monitor.watch("w", { source: "a" }), "invalid", /one of sources, about.*got "source"/],
      [() => monitor.watch("w", {}), "invalid", /each of "sources" must be a name/],
      [() => monitor.watch("w", { sources: "a", blocked: "a" }), "invalid", /it is a source/],
      [() => monitor.watch("w", { sources: "a", since: 2, until: 1 }), "invalid", /after "until"/],
      [() => monitor.watch("w", { sources: "a", strict: 1 }), "invalid", /true or false/],
      [() => monitor.watch("w", { sources: [1, 2, 3] }), "too-large", /"verticesPerWatch" \(2\)/],
      [() => monitor.watch("second", { sources: "a" }), "full", /"watches" \(1\)/],
      [() => monitor.snapshot("none"), "not-found", /no watch "none"/],
      [() => monitor.snapshot("w", { limit: 10_001 }), "invalid", /"limit" must be/],
      [() => monitor.snapshot("w", { cursor: "x" }), "invalid", /"cursor" must be/],
      [() => monitor.snapshot("w", { asOf: "then" }), "invalid", /"asOf"/],
      [() => monitor.vertex("w", "b", { asOf: 0 }), "not-found", /has not reached "b"/],
      [() => monitor.vertex("w", "a"), "not-found", /starts from "a"/],
      [() => monitor.vertex("w", "b", { since: 2, until: 1 }), "invalid", /after "until"/],
    ]
  ) await rejects(ask, { code, message });
  deepStrictEqual((await monitor.watches()).map(({ sources }) => sources), [["a"]]);
  throws(() => new Monitor({ limits: { watchs: 1 } }), /the limits are/);
  throws(() => new Monitor({ limits: { watches: 0 } }), /1 or more/);
  throws(() => new Monitor({ retain: "long" }), /not a duration/);
});

Deno.test("a watch at its limit halts, says so, and stays exact up to there", async () => {
  await using monitor = new Monitor({ limits: { occurrencesPerWatch: 6 } });
  await monitor.watch("w", { sources: "a" });
  await monitor.watch("small", { sources: "d" });
  const events = [];
  for (const [text, at] of [["a>b@2 b>c@3 c>d@4 d>e@5", 5], ["e>f@6", 5], ["a>x@1", 4]]) {
    events.push(...edges(text));
    await monitor.ingest(edges(text));
    const { halted } = await monitor.snapshot("w");
    equal(halted.at, at);
    match(halted.reason, /"occurrencesPerWatch" \(6\)/);
    await assertArrivals(monitor, { id: "w", sources: ["a"], events, options: { until: at - 1 } });
  }
  await assertArrivals(monitor, { id: "small", sources: ["d"], events });
  equal(monitor.status().halted, 1);
});

Deno.test("a watch halted by the common limit goes on when another is removed", async () => {
  await using monitor = new Monitor({ limits: { occurrences: 6 } });
  const events = edges("a>b@1 b>c@2 x>y@3 y>z@4");
  await monitor.ingest(events);
  await monitor.watch("first", { sources: "a" });
  await monitor.watch("second", { sources: "x" });
  match((await monitor.snapshot("second")).halted.reason, /"occurrences" \(6\)/);
  await monitor.unwatch("first");
  equal((await monitor.snapshot("second")).halted, undefined);
  await assertArrivals(monitor, { id: "second", sources: ["x"], events });
});
