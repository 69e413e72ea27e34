import { deepEqual, equal, ok, throws } from "../deps/assert.ts";
import { OutbreakFinder } from "../../lib/cascades/outbreak_finder.ts";
import { outbreaks } from "../../streams/core.ts";
import { from, Subject } from "../../streams/deps/rxjs.ts";
import { lowerTags, topicByDefinition } from "./definition.ts";
import { arrivalOf, byArrival, taggedLog } from "./logs.ts";

function emitted(edges, options) {
  const found = [];
  let failure;
  from(edges).pipe(outbreaks(options)).subscribe({
    next: (row) => found.push(row),
    error: (error) => failure = error,
  });
  if (failure) throw failure;
  return found;
}

/** A tag's edges, split wherever it is silent for too long. */
function spellsOf(edges, tag, forgetAfter) {
  const own = edges.filter((edge) => edge.from !== edge.to && lowerTags(edge).includes(tag));
  const spells = [];
  for (const [i, edge] of own.entries()) {
    if (i === 0 || arrivalOf(edge) - arrivalOf(own[i - 1]) > forgetAfter) spells.push([]);
    spells.at(-1).push(edge);
  }
  return spells;
}

function outbreaksByDefinition(edges, { forwarders, within, forgetAfter }) {
  return [...new Set(edges.flatMap(lowerTags))].flatMap((tag) =>
    spellsOf(edges, tag, forgetAfter).flatMap((spell) =>
      [...new Set(spell.map(arrivalOf))].map((arrival) => {
        const soFar = spell.filter((edge) => arrivalOf(edge) <= arrival);
        return { ...topicByDefinition(soFar, tag, within), arrival };
      }).find(({ burst }) => burst >= forwarders) ?? []
    )
  );
}

const relay = (tags, length, first = 0) =>
  Array.from({ length }, (_, i) => ({ from: i, to: i + 1, time: first + i, tags }));

Deno.test("the operator emits each tag at the first instant at which the definition holds", () => {
  const inOrder = (rows) =>
    rows.toSorted((a, b) => a.arrival - b.arrival || (a.tag < b.tag ? -1 : 1));
  let total = 0;
  for (let seed = 0; seed < 900; seed++) {
    const edges = byArrival(taggedLog(seed));
    const rule = {
      forwarders: 1 + seed % 3,
      within: seed % 5,
      forgetAfter: [Infinity, 1, Infinity, 0][seed % 7 % 4],
    };
    const found = emitted(edges, rule);
    deepEqual(inOrder(found), inOrder(outbreaksByDefinition(edges, rule)), `seed ${seed}`);
    for (const row of found) equal([...row.cascade()].length, row.holders);
    total += found.length;
  }
  ok(total > 500);
});

Deno.test("a newsletter and replies to all raise nothing, and then a relay does", () => {
  const tags = ["subject:news"];
  const readers = Array.from({ length: 30 }, (_, i) => `r${i}`);
  const newsletter = readers.map((to) => ({ from: "desk", to, time: -2, tags }));
  const replies = readers.flatMap((from) => readers.map((to) => ({ from, to, time: -1, tags })));
  deepEqual(emitted([...newsletter, ...replies]), []);
  const [row, ...rest] = emitted([...newsletter, ...replies, ...relay(tags, 20)]);
  deepEqual([row, rest], [
    { tag: tags[0], holders: 37, origins: 2, forwarders: 4, generations: 5, burst: 4, arrival: 4 },
    [],
  ]);
  // The chains are those of that moment.
  deepEqual(row.cascade().path(2).map(({ to }) => to), ["1", "2"]);
  equal(row.cascade().has(6), false);
});

Deno.test("about picks messages, ignore drops tags, and the window holds", () => {
  const edges = [...relay(["link:a", "link:footer"], 9), ...relay(["file:b"], 9, 10)];
  const tagsUnder = (options) => emitted(edges, options).map(({ tag }) => tag);
  deepEqual(tagsUnder({}), ["link:a", "link:footer", "file:b"]);
  deepEqual(tagsUnder({ about: "file:*" }), ["file:b"]);
  deepEqual(tagsUnder({ ignore: "FOOTER", until: 12 }), ["link:a"]);
  deepEqual(tagsUnder({ since: 6 }), ["file:b"]);
});

Deno.test("a watermark closes the instant", () => {
  const [source, found] = [new Subject(), []];
  source.pipe(outbreaks()).subscribe((row) => found.push(row));
  for (const edge of relay(["link:a"], 5)) source.next(edge);
  equal(found.length, 0);
  source.next({ watermark: 4 });
  equal(found.length, 1);
});

Deno.test("silent tags are forgotten, so an endless stream needs bounded memory", () => {
  const rule = { forwarders: 4, within: 10, forgetAfter: 100 };
  const finder = new OutbreakFinder(rule, { feed() {}, isIgnored: () => false });
  for (let time = 0; time < 5000; time++) {
    finder.push(time, { time, arrival: time });
    ok(finder.size <= 202);
  }
});

Deno.test("bad options are refused", () => {
  throws(() => outbreaks({ forwarders: 0 }), /"forwarders" must be a whole number/);
  throws(() => outbreaks({ within: -1 }), /"within" must be a number/);
  throws(() => outbreaks({ forgetAfter: "7d" }), /"forgetAfter" must be a number/);
  throws(() => outbreaks({ forwarder: 2 }), /write "forwarders"/);
  throws(() => outbreaks({ ignore: "" }), /"ignore" must be a text/);
  throws(() => outbreaks({ maxWait: 5 }), /outbreaks cannot obey "maxWait"/);
});

Deno.test("a message to several gives the outbreaks and chains of its edges one by one", () => {
  let total = 0;
  for (let seed = 0; seed < 300; seed++) {
    const edges = byArrival(taggedLog(seed))
      .flatMap((edge, i) => [edge, ...i % 2 ? [] : [{ ...edge, to: `v${(seed + i) % 15}` }]]);
    const rule = { forwarders: 1 + seed % 3, within: seed % 5, forgetAfter: Infinity };
    const found = emitted(edges, rule);
    deepEqual(new Set(found), new Set(outbreaksByDefinition(edges, rule)), `seed ${seed}`);
    for (const holders of found.map((row) => row.cascade())) {
      for (const { vertex, via } of [...holders].filter(({ via }) => via !== null)) {
        const { id, from, to } = holders.path(vertex).at(-1);
        deepEqual([from, to], [via, vertex]);
        ok(edges.some((edge) => edge.id === id && edge.from === from && edge.to === to));
        total++;
      }
    }
  }
  ok(total > 500);
});
