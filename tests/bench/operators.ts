import { foremostArrivals, occurrenceIntervals } from "../../streams/core.ts";
import { map } from "../../streams/deps/rxjs.ts";
import { ONE_MILLION, TEN_MILLION } from "./generator.ts";
import { report } from "./measure.ts";
import { address, feedByTurns, timed } from "./turns.ts";

/** The operators over edge objects, beside a pipe that only looks both names up. */
export function run(): void {
  const sizes = [TEN_MILLION, ONE_MILLION, { edges: 5e6, vertices: 5000 }];
  report([...sizes.map((size) => shares(size, address)), shares(TEN_MILLION, Number)]);
}

function shares(size, name) {
  const index = new Map(Array.from({ length: size.vertices }, (_, n) => [name(n), n]));
  const bare = timed(map((edge) => index.get(edge.from) + index.get(edge.to)));
  const arrivals = timed(foremostArrivals(name(0)));
  const intervals = timed(occurrenceIntervals(name(0)));
  feedByTurns([bare, arrivals, intervals], { size, name });
  return {
    ids: name === address ? "addresses" : "numbers",
    ...size,
    "bare pipe, ns an edge": 1e6 * bare.ms / size.edges,
    "foremostArrivals, share of its rate": bare.ms / arrivals.ms,
    occurrenceIntervals: bare.ms / intervals.ms,
  };
}
