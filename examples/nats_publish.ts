// Publishes edges straight to a monitor's stream. Any NATS client, in any language, can do this.
//   lightcone serve --nats nats://127.0.0.1:4222 --source ann@example.com
//   deno run --allow-net --allow-env examples/nats_publish.ts nats://127.0.0.1:4222
import { connect } from "npm:@nats-io/transport-node@^3.5.0";

const nats = await connect({ servers: Deno.args[0] ?? "nats://127.0.0.1:4222" });

// With an id, an edge counts once however often it is sent.
const edges = [
  { id: "m1", from: "ann@example.com", to: "bob@example.com", time: "2024-03-05T09:00:00Z" },
  { id: "m2", from: "bob@example.com", to: ["+12025550101"], time: "2024-03-05T09:15:00Z" },
];
for (const edge of edges) {
  // JetStream replies once it has stored the message.
  const reply = await nats.request("lightcone.edges", JSON.stringify(edge), { timeout: 5000 });
  const { seq, error } = reply.json<{ seq: number; error?: { description: string } }>();
  if (error) throw new Error(error.description);
  console.log(`${edge.id} is stored as message ${seq}`);
}
await nats.close();
