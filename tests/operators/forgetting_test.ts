import { deepStrictEqual, equal, ok, throws } from "../deps/assert.ts";
import { fc } from "../deps/fast_check.ts";
import { OccurrenceFollower } from "../../lib/live/occurrence_follower.ts";
import { TracedInterval } from "../../lib/live/traced_rows.ts";
import { intervalTrackerFor } from "../../lib/trackers/for_rules.ts";
import {
  foremostArrivals,
  hopDistances,
  occurrenceIntervals,
  roundTrips,
} from "../../streams/core.ts";
import { Subject } from "../../streams/deps/rxjs.ts";
import { follow } from "../../streams/operators/follow.ts";
import { resolveLiveRules } from "../../streams/operators/options.ts";
import { collect } from "../support/collect.ts";
import { seededRandom } from "../support/random.ts";
import { chronological, edges, forAll, limitedScenarios } from "../support/scenarios.ts";

const OPERATORS = [foremostArrivals, hopDistances, occurrenceIntervals, roundTrips];
const arrivalOf = ({ time, arrival = time }) => arrival;

// Reads each path as it is emitted, and again at the last moment that `forgetAfter` allows.
function tracedLate(log, operator, forgetAfter) {
  const input = new Subject();
  const rows = [];
  const waiting = [];
  let now;
  input.pipe(operator).subscribe({
    next: (row) => waiting.push({ row, at: now, path: row.path() }),
    error: (error) => rows.push(error),
  });
  const traceBefore = (time) => {
    while (waiting.length > 0 && waiting[0].at + forgetAfter < time) {
      const { row, path } = waiting.shift();
      rows.push([{ ...row }, path, row.path()]);
    }
  };
  for (const edge of log) {
    traceBefore(now = arrivalOf(edge));
    input.next(edge);
  }
  input.complete();
  traceBefore(Infinity);
  return JSON.stringify(rows);
}

function assertUnchanged(log, operatorWith, slack) {
  const forgetAfter = slack + Math.max(...log.map((edge) => arrivalOf(edge) - edge.time));
  const whole = collect(log, operatorWith({}));
  equal(
    tracedLate(log, operatorWith({ forgetAfter }), forgetAfter),
    JSON.stringify(whole.map((row) => [row, row.path(), row.path()])),
  );
}

for (const operator of OPERATORS) {
  Deno.test(`${operator.name} emits the same with forgetAfter, chains included`, async () => {
    const sizes = [[4, 20], [7, 12], [9, 60]].map(([vertices, times]) =>
      limitedScenarios({ vertices, times, maxEdges: 160 })
    );
    const cases = fc.tuple(fc.oneof(...sizes), fc.nat(2), fc.nat(5), fc.boolean());
    await forAll(cases, ([{ log, sources, options }, slack, wait, keepEdges]) => {
      const rules = { ...options, keepEdges, maxWait: wait < 3 ? undefined : options.maxWait };
      if (operator === occurrenceIntervals || operator === roundTrips) delete rules.maxHops;
      assertUnchanged(
        chronological(log),
        (more) => operator(sources, { ...rules, ...more }),
        slack,
      );
    }, 400);
  });

  Deno.test(`${operator.name} emits the same over long streams, where much is forgotten`, () => {
    for (let seed = 1; seed <= 48; seed++) {
      const random = seededRandom(seed);
      const below = (bound) => Math.floor(random() * bound);
      const log = Array.from({ length: 600 }, (_, i) => {
        const arrival = Math.floor(i / (1 + seed % 3));
        const time = seed % 5 < 2 && below(9) === 0 ? arrival - below(6) : arrival;
        return { from: below(12), to: below(12), time, arrival, id: i };
      });
      const maxWait = seed % 4 === 0 ? undefined : 3 + below(8);
      const rules = { maxWait, strict: below(3) === 0, undirected: below(4) === 0 };
      assertUnchanged(log, (more) => operator(0, { ...rules, ...more }), 0);
    }
  });

  Deno.test(`${operator.name} refuses a slower edge and a late path`, () => {
    const slow = edges("a>b@1..3 b>c@4..7");
    throws(
      () => collect(slow, operator("a", { forgetAfter: 2 })),
      /edge 2: it leaves at 4 and arrives at 7, which takes longer than "forgetAfter" \(2\)/,
    );
    collect(slow, operator("a", { forgetAfter: 2, where: ({ to }) => to !== "c" }));
    const log = edges("a>b@1 b>a@1 x>y@2 x>y@9");
    throws(
      collect(log, operator("a", { forgetAfter: 2 }))[0].path,
      /the stream has moved on to 9, by more than "forgetAfter" \(2\)/,
    );
    equal(collect(log, operator("a", { forgetAfter: 8 }))[0].path()[0].to, "b");
  });
}

Deno.test("the tree and its starts stay small however long the stream is", () => {
  const log = Array.from({ length: 60_000 }, (_, time) => ({
    from: time % 7,
    to: (time * time + 3) % 11,
    time,
  }));
  for (const maxWait of [undefined, 20]) {
    const rules = resolveLiveRules(0, { forgetAfter: 10, maxWait });
    const tracker = intervalTrackerFor(rules);
    const results = { Row: TracedInterval, onlyRecords: false };
    const operator = follow(rules, () => new OccurrenceFollower(rules, tracker, results));
    ok(collect(log, operator).length > 20_000);
    ok(tracker.tree.vertex.length <= 4096, `room for ${tracker.tree.vertex.length} rows`);
    ok((tracker.ranks?.starts.length ?? 0) < 1000);
  }
});

Deno.test("a subscriber that feeds a much later edge can still trace what follows", () => {
  const input = new Subject();
  const paths = [];
  input.pipe(hopDistances("a", { forgetAfter: 0 })).subscribe((row) => {
    paths.push(...row.path());
    if (row.vertex === "b") input.next({ from: "x", to: "y", time: 99 });
  });
  for (const edge of edges("a>b@1 a>c@1 x>y@50")) input.next(edge);
  deepStrictEqual(paths, edges("a>b@1 a>c@1"));
});
