import { deepStrictEqual, equal, ok, throws } from "../deps/assert.ts";
import {
  foremostArrivals,
  hopDistances,
  inTimeOrder,
  occurrenceIntervals,
  outbreaks,
  roundTrips,
  TemporalGraph,
} from "../../streams/core.ts";
import { pipe, Subject } from "../../streams/deps/rxjs.ts";
import { CHECKOUT, outputOf } from "../support/cli.ts";
import { collect } from "../support/collect.ts";
import { chronological, edges, forAll, scenarios } from "../support/scenarios.ts";

const OPERATORS = [foremostArrivals, hopDistances, occurrenceIntervals, roundTrips];
const traced = (rows) => rows.map((row) => [{ ...row }, row.path()]);

Deno.test("a list of recipients is an edge to each, in operators and graphs", async () => {
  await forAll(scenarios(), ({ log, sources, options }) => {
    const mails = chronological(log).map((edge, i) => ({
      ...edge,
      to: [edge.to, i % 5, log[0].to],
    }));
    const single = mails.flatMap((mail) =>
      [...new Set(mail.to.map(String))].map((to) => ({ ...mail, to }))
    );
    deepStrictEqual([...TemporalGraph.from(mails)], [...TemporalGraph.from(single)]);
    for (const operator of OPERATORS) {
      const follow = operator(sources, options);
      deepStrictEqual(
        traced(collect(mails, pipe(inTimeOrder({ lateness: 9 }), follow))),
        traced(collect(single, follow)),
      );
    }
  }, 200);
});

Deno.test("a bad list is refused, and counted as the caller counts", () => {
  const first = { from: "a", to: ["b", "c"], time: 1 };
  for (
    const [to, got] of [[[], "an empty list"], [["b", ""], '""'], [[["b"]], "a list"], [
      Array(1),
      "nothing",
    ]]
  ) {
    const log = [first, { ...first, to }];
    const message = `Cannot accept edge 2: "to" must list names or numbers, got ${got}`;
    throws(() => TemporalGraph.from(log), { message });
    throws(() => collect(log, foremostArrivals("a")), { message });
    throws(() => collect(log, inTimeOrder({ lateness: 1 })), { message });
  }
  throws(() => TemporalGraph.from([{ ...first, time: NaN }]), /"time" must be a finite number/);
});

Deno.test("where equals leaving the edges out, and keepEdges gives the same chains", async () => {
  await forAll(scenarios({ maxEdges: 20 }), ({ log, sources, options }) => {
    const mails = chronological(log).map((edge, size) => ({ ...edge, to: [edge.to], size }));
    const where = ({ size }) => size % 3 !== 1;
    for (const operator of OPERATORS) {
      const expected = collect(mails.filter(where), operator(sources, options));
      const kept = collect(mails, operator(sources, { ...options, where, keepEdges: true }));
      equal(JSON.stringify(kept), JSON.stringify(expected));
      for (const [i, row] of kept.entries()) {
        ok(row.path().every((mail) => mails.includes(mail)));
        deepStrictEqual(row.path().map(({ id }) => id), expected[i].path().map(({ id }) => id));
      }
    }
  }, 300);
});

Deno.test("a watermark, or an edge that where refuses, still closes an instant", () => {
  for (const closer of [{ watermark: 1 }, { from: "x", to: "y", time: 2 }]) {
    const input = new Subject();
    const reached = [];
    input.pipe(hopDistances("a", { where: ({ from }) => from.startsWith("a") }))
      .subscribe(({ vertex }) => reached.push(vertex));
    input.next({ from: "a", to: "b", time: 1 });
    deepStrictEqual(reached, []);
    input.next(closer);
    deepStrictEqual(reached, ["b"]);
  }
});

Deno.test("outbreaks takes lists and where too", () => {
  const log = [["a", ["b", "c"]], ["b", ["d"]], ["c", ["e", "f"]]]
    .map(([from, to], time) => ({ from, to, time, tags: ["case:1"] }));
  const holders = (where) =>
    collect(log, outbreaks({ forwarders: 1, where })).map((row) => row.holders);
  deepStrictEqual([holders(undefined), holders(({ from }) => from !== "b")], [[4], [5]]);
});

Deno.test("chains carry tags, and ignore a field of that name that holds none", () => {
  const [there, on, back] = edges("a>b@1 b>c@2 c>a@3");
  const log = [{ ...there, id: "m", tags: ["case:1"] }, on, { ...back, tags: ["case:2"] }];
  for (const operator of OPERATORS) {
    const path = collect(log.with(1, { ...on, tags: { own: 1 } }), operator("a")).at(-1).path();
    deepStrictEqual(path, operator === roundTrips ? log : log.slice(0, 2));
  }
});

Deno.test("a number and its text are one vertex, whichever comes first", () => {
  for (const name of [7, -1, 1.5, 12025550101, 1e21]) {
    for (const [to, from] of [[name, String(name)], [String(name), name]]) {
      const log = [{ from: "a", to, time: 1 }, { from, to: "a", time: 2 }];
      equal(collect(log, roundTrips("a")).length, 1);
    }
  }
});

Deno.test("the operators' own options are checked at once", () => {
  for (const operator of OPERATORS) {
    throws(() => operator("a", { where: "size > 1" }), /"where" must be a function/);
    throws(() => operator("a", { keepEdges: 1 }), /"keepEdges" must be true or false/);
    throws(() => operator("a", { forgetafter: 1 }), /write "forgetAfter"/);
    for (const forgetAfter of [-1, NaN, "1h", null]) {
      throws(() => operator("a", { forgetAfter }), /"forgetAfter" must be a number/);
    }
  }
});

Deno.test("where and path() have the type of the caller's objects", async () => {
  const program = "tests/operators/fixtures/typed.ts";
  await outputOf([Deno.execPath(), "check", "--quiet", program], { cwd: CHECKOUT });
});
