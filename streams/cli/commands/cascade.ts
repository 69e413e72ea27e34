import { cascade } from "../../../lib/batch/cascades.ts";
import { quoted } from "../../values/escape.ts";
import { printPaths } from "../answers.ts";
import { batchCommand } from "../batch_command.ts";
import { HOLDER_COLUMNS } from "../holders.ts";
import { notify } from "../output/terminal.ts";

export const addCascade = batchCommand({
  name: "cascade",
  description: "who had the news, from whom, and where it began",
  examples: [
    "mail.mbox --about 'Q3 forecast'",
    "mail.mbox --message '<1234@example.com>' --target eve@example.com",
  ],
  windowOnly: true,
  target: "only this vertex, with its chain from an origin; repeatable",
  draw: true,
  answer(query) {
    const holders = cascade(query.graph, query.rules);
    return printPaths(holders, {
      ...query,
      columns: HOLDER_COLUMNS,
      notifyEmpty: ({ targets: [target] }) =>
        notify(
          `${
            target ? `${quoted(target)} had no` : "There is no"
          } such message in that time; messages to oneself do not count`,
        ),
    });
  },
});
