import { show } from "../../../lib/edge.ts";
import { MAX_COLUMNS } from "../parsing/limits.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { isUsualName } from "./column_names.ts";
import { describeLayout, listColumns } from "./column_wording.ts";
import { type ColumnLayout, missingRoles, namedLayout } from "./columns.ts";
import { isTime } from "./headerless.ts";
import type { TableRules } from "./table_rules.ts";

/** How many rows of titles may stand above a header. */
export const TITLE_ROWS = 50;

/** The layout that `cells` give as a header, if they name every column that is needed. */
export function headerLayout(
  cells: readonly string[],
  rules: TableRules,
): ColumnLayout | undefined {
  if (cells.length > MAX_COLUMNS) return undefined;
  const layout = namedLayout(cells, rules);
  if (missingRoles(layout, rules.columns).length > 0) return undefined;
  const used = [layout.from, layout.to[0], layout.time];
  if (isTime(cells[layout.time])) return undefined;
  // Positions fit any row, so by them alone a title cannot be told from a header.
  const named = Object.values(rules.columns).some((column) =>
    typeof column === "string" && !/^[\d+]+$/.test(column)
  );
  return named || used.some((index) => isUsualName(cells[index])) ? layout : undefined;
}

/** Says how a header was understood; throws if it is not the export that was asked for. */
export function announce(
  layout: ColumnLayout,
  context: InputContext,
  { rules, line }: { rules: TableRules; line: number },
): void {
  const { format, columns, onColumns } = context.options;
  onColumns?.(layout.names ?? [], "position");
  if (rules.namedPresets.length > 0 && layout.preset === undefined) {
    const problem = `the columns ${
      listColumns(layout.names ?? [])
    } are not those of the ${format} format`;
    throw context.error(
      phrase`${problem}; leave out ${option("format")} to read a plain table`,
      line,
    );
  }
  const { keys } = layout;
  const twice = [layout.from, ...layout.to, layout.time].find((at) =>
    keys[at] && keys.lastIndexOf(keys[at]) > at
  );
  if (twice !== undefined) {
    context.notice(`several columns are named ${show(keys[twice])}; using column ${twice + 1}`);
  }
  const { timeZone = "UTC" } = layout;
  if (!/^(?:UTC|GMT)$/i.test(timeZone)) {
    context.notice(`reading times in ${timeZone}, as the header says`);
  }
  const description = describeLayout(layout, columns);
  if (description !== undefined) context.notice(description, "columns");
}
