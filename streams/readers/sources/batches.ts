import type { NamedEdge } from "../../../lib/edge.ts";
import type { Input, ReadOptions } from "../options.ts";
import { listOf, readInputs } from "./inputs.ts";
import { ReadContext } from "../parsing/input_context.ts";
import { REMEMBERED_OF_SERVERS } from "../parsing/limits.ts";
import { RemoteInput } from "../parsing/remote_input.ts";
import { EdgeRelay } from "../tables/scanning/edge_relay.ts";

/**
 * The edges of one or more inputs in their own order, in batches. An empty one comes only while
 * following, each time that all the inputs are quiet. Nothing is read ahead of the consumer. The
 * edges before a bad row come before its `InputError`. An aborted `signal` ends the batches without
 * an error, even while they wait for input.
 */
export async function* readBatches(
  inputs: Input | readonly Input[],
  options: ReadOptions & { readonly scans?: boolean } = {},
): AsyncGenerator<NamedEdge[], void> {
  let batch: NamedEdge[] = [];
  const isRemote = listOf(inputs).every((input) => input instanceof RemoteInput);
  const settings = isRemote ? { ...options, remembered: REMEMBERED_OF_SERVERS } : options;
  const sink = (edge: NamedEdge) => batch.push(edge);
  const read = new ReadContext(settings, sink, options.scans ? new EdgeRelay(sink) : undefined);
  function* flush() {
    const full = batch;
    batch = [];
    if (full.length > 0) yield full;
  }

  try {
    for await (const step of readInputs(listOf(inputs), read)) {
      yield* flush();
      if (step === "quiet" && options.follow) yield [];
    }
  } catch (error) {
    if (options.signal?.aborted) return;
    yield* flush();
    throw error;
  }
  yield* flush();
}
