import { foremostPaths } from "../../../lib/batch/optimal_paths.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";
import type { Command } from "../../deps/commander.ts";
import { printPaths } from "../answers.ts";
import { addBatchCommand } from "../batch_command.ts";
import type { Columns } from "../output/layout.ts";

/** The columns of `foremost`, and of `watch`. */
export const ARRIVAL_COLUMNS: Columns<Arrival> = {
  vertex: "text",
  arrival: "time",
  hops: "number",
  via: "text",
};

/** Adds `foremost`. */
export function addForemost(program: Command): void {
  addBatchCommand(program, {
    name: "foremost",
    description: "who could have heard it, and how early",
    examples: [
      "mail.mbox --source ann@example.com --since 2024-03-05",
      "mail.mbox --source ann@example.com --target eve@example.com",
    ],
    requires: "source",
    target: "only this vertex, with its chain hop by hop",
    draw: true,
    answer(question) {
      const paths = foremostPaths(question.graph, question.sources, question.rules);
      return printPaths(paths, { ...question, columns: ARRIVAL_COLUMNS });
    },
  });
}
