import { join } from "node:path";
import { MemoryStore } from "../../../streams/monitor/stores/memory_store.ts";
import { sqliteStore } from "../../../streams/monitor/stores/sqlite_store.ts";
import { storeContract } from "../store_contract.ts";

storeContract("memory", {
  durable: false,
  place: () => ({ store: () => new MemoryStore(), [Symbol.asyncDispose]: () => Promise.resolve() }),
});

storeContract("SQLite", {
  durable: true,
  async place() {
    const folder = await Deno.makeTempDir({ prefix: "lightcone-" });
    return {
      store: () => sqliteStore(join(folder, "events.db")),
      [Symbol.asyncDispose]: () => Deno.remove(folder, { recursive: true }),
    };
  },
});
