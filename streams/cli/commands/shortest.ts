import { shortestPaths } from "../../../lib/batch/optimal_paths.ts";
import { printPaths } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";

export const addShortest = batchCommand({
  name: "shortest",
  description: "the fewest hops from the source",
  examples: ["mail.log --source ann@example.com --block list@example.com"],
  requires: "source",
  target: "only this vertex, with its shortest chain hop by hop",
  draw: true,
  answer: (query) =>
    printPaths(shortestPaths(query.graph, query.sources, query.rules), {
      ...query,
      columns: { vertex: "text", hops: "number", arrival: "time" },
      order: (a, b) => a.hops - b.hops,
    }),
});
