import type { NamedEdge } from "../../lib/edge.ts";
import { GraphBuilder } from "../../lib/graph/graph_builder.ts";
import { TemporalGraph } from "../../lib/graph/temporal_graph.ts";
import { isOurs } from "../monitor/stores/sqlite_header.ts";
import type { Input, ReadOptions } from "../readers/options.ts";
import type { ReadSettings } from "../readers/parsing/settings.ts";
import { readGraph } from "../readers/read_graph.ts";
import { readBatches } from "../readers/sources/batches.ts";
import { isRemoteAddress } from "../readers/sources/input.ts";
import { Aliases } from "../values/aliases.ts";
import { clockFor } from "../values/clock.ts";
import { quoted } from "../values/escape.ts";
import { Groups } from "../values/groups.ts";
import { UsageError } from "./usage_error.ts";

// The readers lie below the monitor and cannot know its database, so the commands come here.

/** `readBatches`, for inputs among which there may be a monitor's database. */
export async function* batchesOf(
  inputs: readonly string[],
  options: ReadOptions & Pick<ReadSettings, "onInput">,
): AsyncGenerator<NamedEdge[], void> {
  const databases = inputs.filter(isDatabase);
  if (databases.length === 0) return yield* readBatches(await withRemotes(inputs), options);
  if (options.follow) {
    const remedy = "drop --follow, or follow a watch of the running monitor over HTTP";
    throw new UsageError(`the database ${quoted(databases[0])} cannot be followed; ${remedy}`);
  }
  const files: string[] = [];
  for (const input of [...inputs, undefined]) {
    if (input !== undefined && !databases.includes(input)) {
      files.push(input);
      continue;
    }
    if (files.length > 0) yield* readBatches(await withRemotes(files.splice(0)), options);
    if (input === undefined) return;
    options.onInput?.();
    yield* databaseBatches(input, options);
  }
}

/** `readGraph`, for inputs among which there may be a monitor's database. */
export async function graphOf(
  inputs: readonly string[],
  options: ReadOptions,
): Promise<TemporalGraph> {
  if (!inputs.some(isDatabase)) return await readGraph(await withRemotes(inputs), options);
  const builder = new GraphBuilder();
  for await (const batch of batchesOf(inputs, options)) for (const edge of batch) builder.add(edge);
  return new TemporalGraph(builder.finish());
}

async function withRemotes(inputs: readonly string[]): Promise<readonly Input[]> {
  if (!inputs.some(isRemoteAddress)) return inputs;
  const { remoteInputAt } = await import("./remote_inputs.ts");
  return inputs.map((input) => isRemoteAddress(input) ? remoteInputAt(input) : input);
}

// Its names and times are normal ones already, so of the readers' options only aliases and
// groups apply.
async function* databaseBatches(path: string, options: ReadOptions): AsyncGenerator<NamedEdge[]> {
  const { readDatabase } = await import("../monitor/stores/sqlite_input.ts");
  const { horizon, batches } = readDatabase(path);
  if (horizon > -Infinity) {
    const time = clockFor(horizon, options.timezone).time(horizon);
    options.onNotice?.(`${path}: before ${time}, retention has left only what watches needed`);
  }
  const aliases = new Aliases(options.aliases, options.region);
  const groups = new Groups(options.groups, aliases, options.region);
  const renamed = (edge: NamedEdge) => {
    const from = aliases.personOf(edge.from);
    return groups.recipientsOf(from, [aliases.personOf(edge.to)]).map((to) => ({
      ...edge,
      from,
      to,
    }));
  };
  for (const batch of batches) {
    if (options.signal?.aborted) return;
    yield options.aliases || options.groups ? batch.flatMap(renamed) : batch;
  }
}

export function isDatabase(input: string): boolean {
  try {
    return input !== "-" && isOurs(input);
  } catch {
    // It is a URL, or a file about which the readers will say what is wrong.
    return false;
  }
}
