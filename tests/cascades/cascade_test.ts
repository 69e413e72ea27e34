import { deepEqual, equal, ok, throws } from "../deps/assert.ts";
import { CascadeTracker } from "../../lib/cascades/cascade_tracker.ts";
import { cascade, TemporalGraph, topics } from "../../streams/core.ts";
import { shuffled } from "../support/random.ts";
import { cascadeByDefinition, lowerTags, topicByDefinition } from "./definition.ts";
import { arrivalOf, byArrival, taggedLog } from "./logs.ts";

function graphOf(text) {
  return TemporalGraph.from(
    text.split(" ").map((edge) => {
      const [from, to, time, arrival = time] = edge.split(/[>@-]/);
      return { from, to, time: Number(time), arrival: Number(arrival) };
    }),
  );
}

function generationsOf(text) {
  return [...cascade(graphOf(text))].map(({ vertex, generation }) => vertex + generation).join(" ");
}

Deno.test("a cascade names origins, generations and forwarders", () => {
  const found = cascade(graphOf("a>b@1 b>c@2 c>a@3 x>y@4 y>c@5"));
  deepEqual([...found], [
    { vertex: "a", arrival: 1, generation: 0, via: null, passedOn: null },
    { vertex: "b", arrival: 1, generation: 1, via: "a", passedOn: 2 },
    { vertex: "c", arrival: 2, generation: 2, via: "b", passedOn: null },
    { vertex: "x", arrival: 4, generation: 0, via: null, passedOn: null },
    { vertex: "y", arrival: 4, generation: 1, via: "x", passedOn: null },
  ]);
  deepEqual(found.path("c"), [{ from: "a", to: "b", time: 1 }, { from: "b", to: "c", time: 2 }]);
  deepEqual([found.path("a"), found.path("z"), found.has("z")], [[], undefined, false]);
});

Deno.test("a circle is an origin only if nobody else told it", () => {
  equal(generationsOf("b>c@1 a>b@1"), "a0 b1 c2");
  equal(generationsOf("a>b@1 b>a@1 b>c@1 c>d@1 d>c@1"), "a0 b0 c1 d2");
  equal(generationsOf("a>b@1 b>a@1 x>a@1"), "x0 a1 b2");
  // Only later does it turn out that a had sent it before the circle met.
  equal(generationsOf("a>b@2 b>a@2 a>c@1-5"), "a0 b1 c1");
});

Deno.test("a cascade refuses the rules that it cannot obey", () => {
  const graph = graphOf("a>b@1");
  for (
    const rule of [{ strict: true }, { undirected: true }, { blocked: "b" }, { maxWait: 1 }, {
      maxHops: 1,
    }]
  ) {
    throws(() => cascade(graph, rule), /cascade cannot obey/);
    throws(() => topics(graph, rule), /topics cannot obey/);
  }
  throws(() => topics(graph, { within: "1h" }), /"within" must be a number/);
  throws(() => topics(graph, { witin: 1 }), /write "within"/);
});

Deno.test("cascades equal the definition, whatever the order of ties", () => {
  for (let seed = 0; seed < 1500; seed++) {
    const edges = shuffled(taggedLog(seed), seed);
    const rules = [{}, { about: "plan" }, { since: 1, until: 5 }][seed % 3];
    const usable = edges.filter((edge) =>
      (!rules.about || lowerTags(edge).some((tag) => tag.includes("plan"))) &&
      (!rules.since || (edge.time >= 1 && arrivalOf(edge) <= 5))
    );
    const found = cascade(TemporalGraph.from(edges), rules);
    const expected = cascadeByDefinition(usable);
    equal(found.size, expected.length);
    for (const { vias, ...row } of expected) {
      const { via, ...rest } = found.get(row.vertex);
      deepEqual(rest, row, `seed ${seed}`);
      ok(vias.includes(via), `seed ${seed}`);
      const path = found.path(row.vertex);
      equal(path.length, row.generation);
      for (const [i, edge] of path.entries()) {
        deepEqual(edge, usable.find(({ id }) => id === edge.id));
        equal(edge.to, path[i + 1]?.from ?? row.vertex);
        equal(arrivalOf(edge), found.get(edge.to).arrival);
      }
    }
    const arrivals = [...found].map(({ arrival }) => arrival);
    deepEqual(arrivals, arrivals.toSorted((a, b) => a - b));
  }
});

Deno.test("a tracker is right after each edge, even in the middle of an instant", () => {
  for (let seed = 0; seed < 200; seed++) {
    const edges = byArrival(taggedLog(seed));
    const tracker = new CascadeTracker();
    for (const [i, edge] of edges.entries()) {
      tracker.push(edge.from, edge.to, edge.time, arrivalOf(edge), i);
      const expected = cascadeByDefinition(edges.slice(0, i + 1));
      deepEqual(
        tracker.holders.map(({ vertex, generation, passedOn }) => [vertex, generation, passedOn]),
        expected.map((
          { vertex, generation, passedOn },
        ) => [vertex, generation, passedOn ?? Infinity]),
      );
      equal(tracker.passings.size, expected.filter(({ passedOn }) => passedOn !== null).length);
    }
  }
});

Deno.test("topics equal the definition, largest burst first", () => {
  for (let seed = 0; seed < 500; seed++) {
    const [edges, within] = [taggedLog(seed), seed % 5];
    const graph = TemporalGraph.from(edges);
    const found = topics(graph, { within });
    const expected = [...new Set(edges.flatMap(lowerTags))].sort()
      .map((tag) => topicByDefinition(edges, tag, within)).filter(({ holders }) => holders > 0);
    deepEqual(found.toSorted((a, b) => a.tag < b.tag ? -1 : 1), expected, `seed ${seed}`);
    ok(found.every(({ burst }, i) => i === 0 || burst <= found[i - 1].burst));
    deepEqual(
      topics(graph, { within, search: "PLAN" }),
      found.filter(({ tag }) => /plan/.test(tag)),
    );
  }
});

Deno.test("a long chain in one instant, given backwards, needs no deep stack", () => {
  const length = 30_000;
  const edges = Array.from(
    { length },
    (_, i) => ({ from: length - i - 1, to: length - i, time: 1 }),
  );
  equal(cascade(TemporalGraph.from(edges)).get(length).generation, length);
});
