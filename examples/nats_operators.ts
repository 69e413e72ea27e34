// Feeds the RxJS operators from a monitor's stream: first what it holds, then what comes.
//   deno run --allow-net --allow-env examples/nats_operators.ts nats://127.0.0.1:4222
import { foremostArrivals, inTimeOrder } from "../mod.ts";
import { natsEdges } from "../streams/monitor/nats/mod.ts";

natsEdges({ servers: Deno.args[0] ?? "nats://127.0.0.1:4222" }).pipe(
  inTimeOrder({
    lateness: 5,
    onLate: ({ from, to }) => console.error(`${from} to ${to} came too late to count`),
  }),
  foremostArrivals("ann@example.com"),
).subscribe(({ vertex, arrival, via }) => {
  console.log(`${vertex} could know by ${new Date(arrival * 1000).toISOString()}, through ${via}`);
});
