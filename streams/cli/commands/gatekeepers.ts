import { gatekeepers } from "../../../lib/batch/gatekeepers/gatekeepers.ts";
import { notifyNoChain } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import type { LoadedQuery } from "../loaded_query.ts";
import { quoted } from "../../values/escape.ts";
import { printRows } from "../output/print.ts";
import { notify } from "../output/terminal.ts";

const COLUMNS = { vertex: "text", cutOff: "number" } as const;

export const addGatekeepers = batchCommand({
  name: "gatekeepers",
  description: "whom it had to go through, and how many each would cut off",
  examples: [
    "mail.mbox --source ann@example.com --max-wait 1d",
    "mail.mbox --source ann@example.com --target eve@example.com",
  ],
  requires: "source",
  refuses: ["maxHops"],
  target: "only this vertex's gatekeepers, as a chain meets them; repeatable",
  answer: printGatekeepers,
});

function printGatekeepers({ graph, sources, targets, rules, output }: LoadedQuery): Promise<void> {
  const found = gatekeepers(graph, sources, rules);
  if (targets.length === 0) {
    if (found.reached === 0) notifyNoChain({ sources, targets });
    else if (found.size === 0) notify("Nobody is on every chain to anyone: there is no gatekeeper");
    return printRows(found, { ...output, columns: COLUMNS });
  }
  const areSeveral = targets.length > 1;
  const rows = targets.flatMap((target) => {
    const own = found.of(target);
    if (own === undefined) notifyNoChain({ sources, targets: [target] });
    else if (own.length === 0) notify(`${quoted(target)} is reached, and has no gatekeeper`);
    return (own ?? []).map((vertex) => ({ ...found.get(vertex)!, ...areSeveral && { target } }));
  });
  return printRows(rows, {
    ...output,
    columns: { ...COLUMNS, ...areSeveral && { target: "text" } },
  });
}
