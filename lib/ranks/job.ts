import { NONE } from "../collections/arrays.ts";
import { hashInt, mixInt, mixNumber } from "../collections/hashing.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { IndexedGraph } from "../graph/indexed_graph.ts";
import { findTangles } from "../graph/tangles.ts";
import { BetweennessPass } from "./betweenness_pass.ts";
import { DurationPass } from "./duration_pass.ts";
import { HopPass } from "./hop_pass.ts";
import type { RankRules } from "./options.ts";
import type { Pass, Tally, WiredEdges } from "./pass.ts";
import { ReachPass } from "./reach_pass.ts";
import { distinct, mirrored, usableEdges } from "./usable_edges.ts";
import { wire } from "./wiring.ts";

/** What vertices can be ranked by. */
export const MEASURE_NAMES = ["reach", "closeness", "hop-closeness", "betweenness"] as const;
export type Measure = typeof MEASURE_NAMES[number];

interface Method {
  readonly Pass: {
    new (circuit: WiredEdges): Pass;
    readonly lanes: number;
    readonly countsHops: boolean;
  };
  readonly fields: readonly string[];
  readonly prepare?: (usable: EdgeColumns) => EdgeColumns;
}

// A pass tallies for those whom its sources reach. Closeness belongs to the vertex where the chains
// begin, so it runs on the mirror image. That is what lets a sample estimate it for every vertex.
const METHODS: Readonly<Record<Measure, Method>> = {
  "reach": { Pass: ReachPass, fields: ["reaches", "reachedBy"] },
  "closeness": { Pass: DurationPass, fields: ["closeness"], prepare: mirrored },
  "hop-closeness": { Pass: HopPass, fields: ["closeness"], prepare: mirrored },
  "betweenness": { Pass: BetweennessPass, fields: ["betweenness"], prepare: distinct },
};

/** All that a thread needs to take batches. */
export interface PassPlan {
  readonly measure: Measure;
  readonly circuit: WiredEdges;
}

/** The work of one ranking, in batches that any thread can take. */
export interface RankJob extends PassPlan {
  /** The fields of a row, in the order of a tally. */
  readonly fields: readonly string[];
  /** The sources of each pass. Adding their tallies in this order makes the rounding repeatable. */
  readonly batches: readonly Int32Array[];
  /** How many sources are used, and how many the exact answer needs. */
  readonly sampled: number;
  readonly population: number;
}

/** Wires the graph for a measure, and splits its sources into batches. */
export function planJob(graph: IndexedGraph, measure: Measure, rules: RankRules): RankJob {
  const { Pass: { lanes, countsHops }, fields, prepare } = METHODS[measure];
  const usable = usableEdges(graph, rules);
  const edges = prepare?.(usable) ?? usable;
  const { maxWait, strict } = rules;
  // With negated times the sum is arranged so that it rounds as it does with the real ones.
  const isTooLate = prepare === mirrored
    ? (arrival: number, time: number) => -arrival > -time + maxWait
    : (arrival: number, time: number) => time > arrival + maxWait;
  const circuit = wire(edges, {
    vertexCount: graph.vertices.size,
    tangles: edges === graph.edges
      ? graph.obstacles(false).tangles
      : findTangles(edges, 0, edges.length),
    strict,
    countsHops,
    isTooLate: maxWait === Infinity ? undefined : isTooLate,
  });
  const senders = sendersInOrder(circuit.entries);
  const sources = sampleOf(senders, rules);
  return {
    measure,
    fields,
    circuit: { ...circuit, ...columnsOf(edges) },
    batches: Array.from(
      { length: Math.ceil(sources.length / lanes) },
      (_, batch) => sources.slice(batch * lanes, (batch + 1) * lanes),
    ),
    sampled: sources.length,
    population: senders.length,
  };
}

/** A pass with its own memory, for one thread. */
export function passFor({ measure, circuit }: PassPlan): Pass {
  return new METHODS[measure].Pass(circuit);
}

/** The tally of no sources. */
export function emptyTally({ fields, circuit }: RankJob): Tally {
  return fields.map(() => new Float64Array(circuit.heard.length));
}

/** Adds a batch's tally to a total. */
export function addTally(total: Tally, part: Tally): void {
  total.forEach((sums, field) => {
    for (let vertex = 0; vertex < sums.length; vertex++) sums[vertex] += part[field][vertex];
  });
}

// Columns have room to spare, which should not be copied for other threads.
function columnsOf({ from, to, time, arrival, length, hasDurations }: EdgeColumns) {
  const times = time.subarray(0, length);
  return {
    from: from.subarray(0, length),
    to: to.subarray(0, length),
    time: times,
    arrival: hasDurations ? arrival.subarray(0, length) : times,
  };
}

// Those who first send at about the same time share a batch, and its pass skips all before that.
function sendersInOrder(entries: Int32Array): Int32Array {
  const vertices = entries.map((_, vertex) => vertex);
  return vertices.filter((v) => entries[v] !== NONE).sort((a, b) => entries[a] - entries[b]);
}

// Selection sampling keeps the order, and makes every subset equally likely.
function sampleOf(senders: Int32Array, { sample, seed }: RankRules): Int32Array {
  let wanted = sample;
  return senders.filter((_, i) => {
    const random = (hashInt(hashInt(mixInt(mixNumber(0, seed), i))) >>> 0) / 2 ** 32;
    const isChosen = random * (senders.length - i) < wanted;
    if (isChosen) wanted--;
    return isChosen;
  });
}
