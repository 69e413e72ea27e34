// The monitor, its API and its dashboard inside a Hono app of your own.
//   deno run --allow-net=127.0.0.1 examples/own_app.ts 8000
import { Hono } from "npm:hono@^4.13.0";
import { createApp, Monitor } from "../mod.ts";

const monitor = new Monitor();
await monitor.watch("leak", { sources: "ceo@example.com" });

monitor.changes("leak").subscribe(({ arrivals }) => {
  for (const { vertex, via } of arrivals) console.log(`${vertex} could have heard, through ${via}`);
});

const app = new Hono();
app.get("/", async (c) => c.text(`${(await monitor.snapshot("leak")).reached} could have heard`));
app.route("/lightcone", createApp(monitor));

Deno.serve({
  hostname: "127.0.0.1",
  port: Number(Deno.args[0] ?? 8000),
  onListen: ({ port }) => console.log(`http://127.0.0.1:${port}/lightcone/`),
}, app.fetch);
