import type { Connector } from "../monitor/contract/connector.ts";
import type { ReadOptions } from "../readers/options.ts";
import { readBatches } from "../readers/sources/batches.ts";

/** What was piped in cannot be read again, so it has no checkpoint and no backlog to wait for. */
export function standardInput(options: ReadOptions): Connector {
  return {
    name: "stdin",
    keys: [],
    async *open(signal) {
      yield { messages: [], isCaughtUp: true };
      for await (const messages of readBatches("-", { ...options, signal })) {
        yield { messages, isCaughtUp: true };
      }
    },
  };
}
