import { latestDepartures } from "../../../lib/batch/origins/latest_departures.ts";
import { printPaths } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";

export const addOrigins = batchCommand({
  name: "origins",
  description: "who could have reached the target, leaving how late",
  examples: [
    "mail.mbox --target eve@example.com --until 2024-03-06",
    "mail.mbox --target eve@example.com --source ann@example.com",
  ],
  requires: "target",
  source: "only this origin, with its chain hop by hop",
  target: "who heard it; repeat it for several that act as one",
  draw: true,
  answer(query) {
    const { graph, targets, rules } = query;
    // A target need not pass anything on, so blocking it changes nothing.
    const blocked = rules.blocked.filter((name) => !targets.includes(name));
    return printPaths(latestDepartures(graph, targets, { ...rules, blocked }), {
      ...query,
      columns: { vertex: "text", departure: "time" },
      inward: true,
    });
  },
});
