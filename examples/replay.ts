// Answers from a log twice, in a batch and edge by edge, and compares the two.
//   deno run --allow-read=sms.csv examples/replay.ts sms.csv SOURCE
import { deepStrictEqual } from "node:assert/strict";
import { from, lastValueFrom, toArray } from "npm:rxjs@^7.8.2";
import { dfsV2, type Interval, occurrenceIntervals, readGraph } from "../mod.ts";

const [file, source] = Deno.args;
const graph = await readGraph(file);

const batch = dfsV2(graph, source);
// A graph lists its edges in order of arrival, which is how the operators want them.
const live = await lastValueFrom(from(graph).pipe(occurrenceIntervals(source), toArray()));

function spell(intervals: Iterable<Interval>): string[] {
  return Array.from(intervals, ({ vertex, start, end }) => `${vertex} ${start} ${end}`).sort();
}

deepStrictEqual(spell(live), spell(batch.intervals()));
console.log(`Live and batch agree: ${batch.counts.reached} reached, ${live.length} intervals`);
