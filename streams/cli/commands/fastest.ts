import { fastestPaths } from "../../../lib/batch/optimal_paths.ts";
import { printPaths } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";

export const addFastest = batchCommand({
  name: "fastest",
  description: "the least time from leaving the source to arriving",
  examples: ["sms.csv --source +12025550101", "sms.csv --source 202-555-0101 --region US"],
  requires: "source",
  refuses: ["maxHops"],
  target: "only this vertex, with its fastest chain hop by hop",
  draw: true,
  answer: (query) =>
    printPaths(fastestPaths(query.graph, query.sources, query.rules), {
      ...query,
      columns: { vertex: "text", start: "time", end: "time", duration: "duration" },
      order: (a, b) => a.duration - b.duration,
    }),
});
