// Operators that are fed one stream by turns share whatever else the machine is doing.
import process from "node:process";
import { Subject } from "../../streams/deps/rxjs.ts";
import { generate } from "./generator.ts";

const TURN = 250_000;

export const address = (n: number) => `user${n}@example.com`;

/** A subscription to an operator, with the milliseconds of CPU time that it has taken. */
export function timed(operator, onResult = () => {}) {
  const input = new Subject();
  input.pipe(operator).subscribe(onResult);
  // The subject's own work on each edge would flatter every ratio.
  return { entry: input.observers[0], ms: 0 };
}

/** Feeds each subscription the generated stream as edge objects, and says when all have had a turn. */
export function feedByTurns(subscriptions, { size, name = address, onRound = (_sent) => {} }) {
  const names = Array.from({ length: size.vertices }, (_, n) => name(n));
  const order = [...subscriptions];
  let edges = [];
  let sent = 0;
  generate(size, (from, to, time) => {
    if (edges.push({ from: names[from], to: names[to], time }) < TURN) return;
    for (const subscription of order) {
      const before = process.cpuUsage();
      for (const edge of edges) subscription.entry.next(edge);
      const { user, system } = process.cpuUsage(before);
      subscription.ms += (user + system) / 1000;
    }
    order.push(order.shift());
    edges = [];
    onRound(sent += TURN);
  });
}
