// What topics cost: the operator `outbreaks` beside a bare pipe, its growth, and a narrow `about`.
import process from "node:process";
import { valueOf } from "../../lib/tags/tag.ts";
import { cascade, foremostPaths, outbreaks, TemporalGraph, topics } from "../../streams/core.ts";
import { filter, from } from "../../streams/deps/rxjs.ts";
import { seededRandom } from "../support/random.ts";
import { median, report, settle } from "./measure.ts";

const MILLION = 1_000_000;
const PEOPLE = 20_000;
const TURNS = 3;

/** Mail to one to five people, two a minute. Half of it answers or forwards a recent mail. */
function traffic(size: number) {
  const random = seededRandom(1);
  const below = (limit: number) => Math.floor(random() * limit);
  const names = Array.from({ length: PEOPLE }, (_, i) => `person${i}@example.com`);
  const edges = [];
  for (let mail = 0; edges.length < size; mail++) {
    const earlier = random() < 0.5 ? edges[edges.length - 1 - below(3000)] : undefined;
    const sender = earlier?.to ?? names[below(PEOPLE)];
    const tags = earlier?.tags ?? [`subject:matter ${mail}`, `thread:${mail}@example.com`];
    for (let left = 1 + below(5); left > 0; left--) {
      const to = left === 1 && earlier ? earlier.from : names[below(PEOPLE)];
      edges.push({ from: sender, to, time: 30 * mail, tags });
    }
  }
  return edges;
}

function listOf(edgeAt: (i: number) => object) {
  return (size: number) => Array.from({ length: size }, (_, i) => edgeAt(i));
}

const ONE_TAG = ["link:example.com/a"];
const SHAPES = {
  "simulated mail": traffic,
  "one tag, all recipients": listOf((i) => ({
    from: "desk",
    to: `p${i}`,
    time: i >> 10,
    tags: ONE_TAG,
  })),
  "one tag, a slow relay": listOf((i) => ({
    from: `p${i}`,
    to: `p${i + 1}`,
    time: 3600 * i,
    tags: ONE_TAG,
  })),
  "each tag used once": listOf((i) => ({
    from: `p${i % PEOPLE}`,
    to: `q${i % 997}`,
    time: i / 100,
    tags: [`link:example.com/${i}`],
  })),
};

/** Numbers each name and tag, as anything that follows them must. */
function barePipe() {
  const numbers = new Map<string, number>();
  const lookUp = (key: string) => numbers.get(key) ?? numbers.set(key, numbers.size).size;
  return filter(({ from, to, tags }) => {
    let sum = lookUp(from) + lookUp(to);
    for (const tag of tags) sum += lookUp(tag);
    return sum < 0;
  });
}

/** The median processor time of each piece of work in milliseconds, taken by turns. */
function byTurns(works: (() => unknown)[]): number[] {
  const turns = Array.from({ length: TURNS }, () =>
    works.map((work) => {
      settle();
      const before = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1000;
    }));
  return works.map((_, i) => median(turns.map((turn) => turn[i])));
}

function operatorRow(input: string, edges) {
  const quarter = edges.slice(0, edges.length / 4);
  const [bare, whole, part] = byTurns([
    () => from(edges).pipe(barePipe()).subscribe(),
    () => from(edges).pipe(outbreaks()).subscribe(),
    () => from(quarter).pipe(outbreaks()).subscribe(),
  ]);
  return {
    input,
    "outbreaks, edges/s": 1000 * edges.length / whole,
    "share of a bare pipe's speed": bare / whole,
    "time for 4 times the edges": whole / part,
  };
}

function batchRows() {
  const graph = TemporalGraph.from(traffic(MILLION));
  const tags = topics(graph, { search: "subject:*00" }).slice(0, 5).map(({ tag }) => tag);
  const [{ from: source }] = graph;
  const listEach = (abouts: string[]) => abouts.map((about) => [...cascade(graph, { about })]);
  const [all, broad, whole, text] = byTurns([
    () => topics(graph),
    () => [...foremostPaths(graph, source)],
    // The graph remembers only the last topic, so each of these is worked out.
    () => listEach(Array(100).fill(tags).flat()),
    () => listEach(tags.map(valueOf)),
  ]);
  return [
    { query: "topics", ms: all },
    { query: "foremostPaths, no topic", ms: broad },
    { query: "cascade about a whole tag", ms: whole / (100 * tags.length) },
    { query: "cascade about a text", ms: text / tags.length },
  ];
}

export function run(): void {
  report(Object.entries(SHAPES).map(([input, make]) => operatorRow(input, make(MILLION))));
  report(batchRows());
}
