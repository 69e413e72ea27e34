import { indexed } from "../../../lib/graph/temporal_graph.ts";
import { graphAbout } from "../../../lib/graph/topic_graph.ts";
import { type Measure, MEASURE_NAMES, planJob } from "../../../lib/ranks/job.ts";
import { rankRules } from "../../../lib/ranks/options.ts";
import { rankingOf } from "../../../lib/ranks/ranking.ts";
import type { Command } from "../../deps/commander.ts";
import { batchCommand } from "../batch_command.ts";
import { choice, wholeNumberFrom } from "../flags/command_parts.ts";
import type { LoadedQuery } from "../loaded_query.ts";
import { printRows } from "../output/print.ts";
import type { Kind } from "../output/row_printer.ts";
import { notify } from "../output/terminal.ts";
import { forecaster } from "../rank/forecast.ts";
import { tallyOnThreads } from "../rank/threads.ts";
import { withStatus } from "../progress.ts";
import { UsageError } from "../usage_error.ts";

interface RankFlags {
  readonly by: Measure;
  readonly top?: number;
  readonly sample?: number;
  readonly seed?: number;
  readonly threads?: number;
}

type RankedRow = Record<string, unknown> & { readonly vertex: string };

const TABLE_DECIMALS = 4;

export const addRank = batchCommand({
  name: "rank",
  description: "everyone's reach, closeness or betweenness, highest first",
  examples: [
    "messages.csv --by reach --max-wait 1h --top 10",
    "messages.csv --by betweenness --sample 1000 --format csv",
  ],
  sourceless: true,
  refuses: ["maxHops"],
  answer: printRanking,
  addFlags: addRankFlags,
});

function addRankFlags(command: Command): void {
  command.optionsGroup("Ranking:")
    .addOption(choice("--by <measure>", "what to rank by", MEASURE_NAMES).default("reach"))
    .option("--top <count>", "only the first rows", wholeNumberFrom(1))
    .option(
      "--sample <count>",
      "estimate from this many vertices; not for reach",
      wholeNumberFrom(1),
    )
    .option(
      "--seed <number>",
      "decides which vertices are sampled (default: 1)",
      wholeNumberFrom(0),
    )
    .option("--threads <count>", "how many to use (default: one a core)", wholeNumberFrom(1))
    .hook("preAction", (command) => checkSampling(command.opts()));
}

function checkSampling({ by, sample, seed }: RankFlags): void {
  if (sample !== undefined && by === "reach") {
    throw new UsageError("--sample is for closeness and betweenness; choose one with --by");
  }
  if (seed !== undefined && sample === undefined) {
    throw new UsageError("--seed chooses a sample; add --sample");
  }
}

async function printRanking(query: LoadedQuery, flags: RankFlags): Promise<void> {
  const { by, top = Infinity, sample, seed, threads = navigator.hardwareConcurrency } = flags;
  const graph = graphAbout(indexed(query.graph), query.rules.about);
  const job = planJob(graph, by, rankRules(graph, { ...query.rules, sample, seed }));
  const forecast = forecaster(job);
  const total = await withStatus((show) =>
    tallyOnThreads(job, {
      threads,
      onBatch: (batch) => show((seconds) => forecast(batch, seconds)),
    })
  );

  const columns: Record<string, Kind> = { vertex: "text" };
  for (const field of job.fields) columns[field] = "number";
  if (job.sampled < job.population) {
    columns.estimated = "flag";
    const sampled = job.sampled.toLocaleString("en-US");
    const population = job.population.toLocaleString("en-US");
    notify(`note: these are estimates, from a sample of ${sampled} of ${population} vertices`);
  }
  function* rows(): IterableIterator<RankedRow> {
    const rounded = query.output.format === "table" && by !== "reach" ? job.fields : [];
    let count = 0;
    for (const row of rankingOf<RankedRow>(job, total, graph.vertices)) {
      for (const field of rounded) row[field] = Number(row[field]).toFixed(TABLE_DECIMALS);
      yield row;
      if (++count === top) return;
    }
  }
  await printRows(rows(), { ...query.output, columns });
}
