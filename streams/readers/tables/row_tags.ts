import type { TagChoice } from "../../values/tags/choice.ts";
import { listInCell } from "../../values/tags/tag_list.ts";
import type { ColumnLayout } from "./columns.ts";
import type { Cell } from "./row_cells.ts";

/** Finds the tags in the rows of one table. */
export class RowTags {
  constructor(private readonly choice: TagChoice) {}

  /** Whether rows of this layout may have tags that were asked for. */
  areIn({ keys }: ColumnLayout): boolean {
    return this.choice.wantsAny && keys.includes("tags");
  }

  of(cells: readonly Cell[], layout: ColumnLayout): readonly string[] {
    const cell = this.areIn(layout) && (cells[layout.keys.indexOf("tags")] ?? false);
    return typeof cell === "string" ? listInCell(cell) : typeof cell === "boolean" ? [] : cell;
  }
}
