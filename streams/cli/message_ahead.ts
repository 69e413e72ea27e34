import { statSync } from "node:fs";
import { quoted } from "../values/escape.ts";
import { messageIn, startingFrom } from "./graph_topic.ts";
import type { InputFlags } from "./flags/input_flags.ts";
import type { QueryArguments, QueryFlags, QueryShape } from "./flags/query_flags.ts";
import { loadGraph } from "./loaded_query.ts";
import { UsageError } from "./usage_error.ts";

const REMEDY = "name its topic with --about instead, as in --about thread:ID, and its sender " +
  "with --source; `lightcone edges FILE --tags all` shows a mail's tags";

/**
 * Puts what `--message` means in its place, for a command that answers while it reads. The mail is
 * found in a read of its own.
 */
export async function withMessageAhead(
  files: readonly string[],
  flags: InputFlags & QueryFlags,
  query: QueryArguments,
  shape: QueryShape = {},
): Promise<QueryArguments> {
  if (query.message === undefined) return query;
  const obstacle = obstacleIn(files, flags);
  if (obstacle !== undefined) {
    throw new UsageError(`--message needs files that can be read twice, ${obstacle}; ${REMEDY}`);
  }
  // The second read gives the notices.
  const graph = await loadGraph([...files], flags, { onNotice() {} });
  return startingFrom(messageIn(graph, query.message), query, shape);
}

function obstacleIn(files: readonly string[], { follow }: InputFlags): string | undefined {
  if (follow) return "and under --follow they never end";
  if (files.length === 0) return "and none is named";
  const stream = files.find(isStream);
  return stream && `which ${stream === "-" ? "standard input" : quoted(stream)} is not`;
}

function isStream(input: string): boolean {
  if (input === "-" || input.includes("://")) return true;
  try {
    const facts = statSync(input);
    return !facts.isFile() && !facts.isDirectory();
  } catch {
    // The readers will say what is wrong with it.
    return false;
  }
}
