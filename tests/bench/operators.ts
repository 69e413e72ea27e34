import process from "node:process";
import { foremostArrivals, occurrenceIntervals } from "../../streams/core.ts";
import { from, map } from "../../streams/deps/rxjs.ts";
import { ONE_MILLION, TEN_MILLION } from "./generator.ts";
import { median, report, settle } from "./measure.ts";
import { generatedEdges } from "./workloads.ts";

const address = (n: number) => `user${n}@example.com`;

/** The operators over edge objects, by turns with a pipe that only looks both names up. */
export function run(): void {
  const sizes = [{ edges: 2e6, vertices: 5000 }, ONE_MILLION, TEN_MILLION];
  report([...sizes.map((size) => shares(size, address)), shares(ONE_MILLION, Number)]);
}

/** The milliseconds of CPU time that one call takes, its garbage collection included. */
export function cpuTime(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function shares(size, name) {
  const log = generatedEdges(size, name);
  const index = new Map(Array.from({ length: size.vertices }, (_, n) => [name(n), n]));
  const lookUp = map((edge) => index.get(edge.from) + index.get(edge.to));
  const operators = [lookUp, foremostArrivals(name(0)), occurrenceIntervals(name(0))];
  const pass = (edges) => (operator) => {
    settle();
    return cpuTime(() => from(edges).pipe(operator).subscribe(() => {}));
  };
  operators.forEach(pass(log.slice(0, 200_000)));
  const rounds = Array.from({ length: size.edges < 1e7 ? 5 : 3 }, () => operators.map(pass(log)));
  return {
    ids: name === address ? "addresses" : "numbers",
    ...size,
    "bare pipe, ns an edge": 1e6 * median(rounds.map(([bare]) => bare)) / size.edges,
    "foremostArrivals, share of its rate": median(rounds.map((ms) => ms[0] / ms[1])),
    occurrenceIntervals: median(rounds.map((ms) => ms[0] / ms[2])),
  };
}
