import process from "node:process";
import { occurrenceIntervals } from "../../streams/core.ts";
import { Subject } from "../../streams/deps/rxjs.ts";
import { equal } from "../deps/assert.ts";
import { generate } from "./generator.ts";
import { report, settle } from "./measure.ts";
import { cpuTime } from "./operators.ts";

const SIZE = { edges: 3e7, vertices: 5000 };
const MARKS = [1e6, 3e6, 1e7, 3e7];
const TURN = 50_000;
const HOUR = 3600;
const NAMES = Array.from({ length: SIZE.vertices }, (_, n) => `user${n}@example.com`);

/** `occurrenceIntervals` on a long stream: its memory with `forgetAfter`, and its time beside none. */
export function run(): void {
  const alone = subscription({ forgetAfter: HOUR });
  const rows = [];
  inTurns((edges, sent) => {
    alone.feed(edges);
    if (MARKS.includes(sent)) rows.push({ edges: sent, "MB held": megabytesHeld() });
  });

  const [forgetting, keeping] = [{ forgetAfter: HOUR }, {}].map(subscription);
  inTurns((edges, sent) => {
    const order = sent / TURN % 2 === 0 ? [forgetting, keeping] : [keeping, forgetting];
    for (const one of order) one.feed(edges);
    if (!MARKS.includes(sent)) return;
    equal(forgetting.digest, keeping.digest);
    Object.assign(rows[MARKS.indexOf(sent)], {
      occurrences: keeping.results,
      "ns an edge": 1e6 * forgetting.ms / sent,
      "multiple of the time without": forgetting.ms / keeping.ms,
    });
  });
  report(rows);
}

function inTurns(take): void {
  let edges = [];
  let sent = 0;
  generate(SIZE, (from, to, time) => {
    if (edges.push({ from: NAMES[from], to: NAMES[to], time }) < TURN) return;
    take(edges, sent += TURN);
    edges = [];
  });
}

function subscription(options) {
  const input = new Subject();
  const tally = {
    ms: 0,
    results: 0,
    digest: 0,
    feed: (edges) => tally.ms += cpuTime(() => edges.forEach((edge) => input.next(edge))),
  };
  input.pipe(occurrenceIntervals(NAMES[0], options)).subscribe((row) => {
    const hops = ++tally.results % 1000 === 0 ? row.path().length : 0;
    tally.digest = (31 * tally.digest + row.start + row.end + hops) | 0;
  });
  return tally;
}

// The whole process's, the edges of one turn included.
function megabytesHeld(): number {
  settle();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}
