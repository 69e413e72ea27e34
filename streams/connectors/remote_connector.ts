import type { NamedEdge } from "../../lib/edge.ts";
import type { Connector } from "../monitor/contract/connector.ts";
import type { ReadOptions } from "../readers/options.ts";
import { InputContext, ReadContext } from "../readers/parsing/input_context.ts";
import { REMEMBERED_OF_SERVERS } from "../readers/parsing/limits.ts";
import type { RemoteInput } from "../readers/parsing/remote_input.ts";
import { remoteSteps } from "../readers/sources/remote.ts";

/** What gave no edge is summed up once the backlog is read, and then this often. */
const SUMMARY_MS = 3_600_000;

/** Follows mail on a server. Nodes that follow the same mail share its checkpoint. */
export function remoteConnector(input: RemoteInput, options: ReadOptions): Connector {
  return {
    name: input.name,
    keys: [input.key],
    async *open(closing, stored) {
      const signal = options.signal ? AbortSignal.any([closing, options.signal]) : closing;
      const edges: NamedEdge[] = [];
      const settings = { ...options, follow: true, remembered: REMEMBERED_OF_SERVERS };
      const read = new ReadContext(settings, (edge) => edges.push(edge));
      const context = new InputContext(read, input.name);
      const steps = remoteSteps(input, context, { checkpoint: stored.get(input.key), signal });
      let summaryDue = 0;
      try {
        for await (const { checkpoint, isCaughtUp, skipped, trouble } of steps) {
          if (isCaughtUp && Date.now() >= summaryDue) {
            context.summarize();
            summaryDue = Date.now() + SUMMARY_MS;
          }
          const checkpoints = new Map(checkpoint === undefined ? [] : [[input.key, checkpoint]]);
          yield { messages: edges.splice(0), checkpoints, isCaughtUp, skipped, trouble };
        }
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    },
  };
}
