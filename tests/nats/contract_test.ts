import { Link } from "../../streams/monitor/nats/link.ts";
import { JetStreamStore } from "../../streams/monitor/nats/store/jetstream_store.ts";
import { storeContract } from "../monitor/store_contract.ts";
import { Broker, NEEDS_NATS } from "./support/broker.ts";

storeContract("JetStream", {
  ...NEEDS_NATS,
  durable: true,
  shared: true,
  async place() {
    // Small messages, so that the contract's large batch has to go in parts.
    const broker = await Broker.start("max_payload: 65536");
    // No test opens more than two stores.
    const links = await Promise.all([1, 2].map(() => Link.open({ servers: broker.url })));
    return {
      store: () => new JetStreamStore(links.pop()!),
      async [Symbol.asyncDispose]() {
        await Promise.all(links.map((link) => link.close()));
        await broker[Symbol.asyncDispose]();
      },
    };
  },
});
