import { topics } from "../../../lib/batch/cascades.ts";
import type { Topic } from "../../../lib/cascades/topic.ts";
import { indexed } from "../../../lib/graph/temporal_graph.ts";
import { batchCommand } from "../batch_command.ts";
import { repeated, wholeNumberFrom } from "../flags/command_parts.ts";
import { withinFlag } from "../flags/outbreak_flags.ts";
import { topicsFrom } from "../flags/topic_flags.ts";
import type { LoadedQuery } from "../loaded_query.ts";
import { printRows } from "../output/print.ts";
import type { OutputColumns } from "../output/row_printer.ts";

interface TopicsFlags {
  readonly within?: number;
  readonly top?: number;
  readonly search?: readonly string[];
}

/** The tag is last, since it may be long. */
export const TOPIC_COLUMNS: OutputColumns<Topic> = {
  holders: "number",
  origins: "number",
  forwarders: "number",
  generations: "number",
  burst: "number",
  tag: "text",
};

export const addTopics = batchCommand({
  name: "topics",
  description: "every tag, and how much it is being passed on",
  examples: ["mail.mbox --top 20", "mail.mbox --tags subject,file --search forecast --within 1d"],
  windowOnly: true,
  needsTags: true,
  answer: printTopics,
  addFlags(command) {
    command.optionsGroup("Topics:")
      .option("--search <text>", "only such tags, written as for --about; repeatable", repeated)
      .addOption(withinFlag())
      .option("--top <count>", "only the first rows", wholeNumberFrom(1));
  },
});

async function printTopics(
  { graph, rules, output }: LoadedQuery,
  flags: TopicsFlags,
): Promise<void> {
  const { checkMatches } = await import("../graph_topic.ts");
  const { NO_TAGS } = await import("../unmatched.ts");
  if (indexed(graph).tags.length === 0) throw new RangeError(NO_TAGS);
  const search = flags.search && topicsFrom(flags.search, "--search");
  checkMatches(graph, "--search", search ?? []);
  const rows = topics(graph, { ...rules, within: flags.within, search });
  await printRows(rows.slice(0, flags.top), { ...output, columns: TOPIC_COLUMNS });
}
