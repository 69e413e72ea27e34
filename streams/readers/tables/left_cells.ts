import type { NormalMessage } from "../../values/message.ts";
import { detached } from "../../values/recent_map.ts";
import { columnName } from "./column_wording.ts";
import { type ColumnLayout, edgeColumns } from "./columns.ts";
import type { Cell } from "./row_cells.ts";
import { MOST_COLUMNS, type Sample } from "../parsing/doubts/sample.ts";

/** Gives the sample those cells of a row that its message was not made of. */
export function leaveCells(
  sample: Sample,
  { cells, layout, message }: {
    cells: readonly Cell[];
    layout: ColumnLayout;
    message: NormalMessage;
  },
): void {
  const { names, keys, statuses, outcomes, directions, zone, draft, release } = layout;
  const used = [
    ...edgeColumns(layout),
    // A call's type is looked at for missed calls, and may give their direction too.
    ...statuses.filter((index) => keys[index] !== "calltype"),
    ...outcomes,
    ...directions,
    zone,
    draft,
    release,
  ];
  // The fields of JSON may move from record to record, so a name is surer than a position.
  const choiceOf = (index: number) =>
    /^[a-z]\w*$/i.test(names?.[index] ?? "") ? names![index] : index + 1;
  let row: { from: string; to: string[]; recipients: string } | undefined;
  cells.slice(0, MOST_COLUMNS).forEach((cell, index) => {
    const text = used.includes(index) || keys[index] === "tags" ? "" : String(cell).trim();
    if (text === "") return;
    const { from, to, recipients } = row ??= {
      from: detached(message.from),
      to: message.to.map(detached),
      recipients: [...layout.to, ...layout.copies].map(choiceOf).join("+"),
    };
    const [name, key] = [columnName(layout, index), keys[index] ?? ""];
    sample.leave({ name, key, choice: choiceOf(index), recipients }, { text, from, to });
  });
}
