import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import type { Broker } from "./broker.ts";

/** A way to a broker on which its replies can be held up, as on a slow network. */
export async function relayTo(broker: Broker) {
  const clients: Socket[] = [];
  const server = createServer((client) => {
    const upstream = connect(Number(new URL(broker.url).port), "127.0.0.1");
    client.on("error", () => {}).on("close", () => upstream.destroy()).pipe(upstream);
    upstream.on("error", () => {}).on("close", () => client.destroy()).pipe(client);
    clients.push(client);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    url: `nats://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Holds all that the broker sends, until the function that it gives is called. */
    holdReplies(): () => void {
      clients.forEach((client) => client.cork());
      return () => clients.forEach((client) => client.uncork());
    },
    [Symbol.asyncDispose]: () => server[Symbol.asyncDispose](),
  };
}
