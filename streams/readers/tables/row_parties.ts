import { show } from "../../../lib/edge.ts";
import { isAddressOrNumber, isPlaceholder } from "../../values/identity.ts";
import { InputError } from "../../values/input_error.ts";
import type { NameReading, WrittenMessage } from "../../values/message.ts";
import { printedItems } from "../../values/printed_list.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { columnName } from "./column_wording.ts";
import type { ColumnLayout } from "./columns.ts";
import { type Cell, textAt } from "./row_cells.ts";

/** What a program writes when it exports a list or an object as if it were text. */
const TYPE_NAME =
  /^(?:System\.\w+\[\]|System\.Collections\.\S+|Microsoft\.(?:Exchange|Graph)\.[^\s@]+|\[object Object\])$/;
export const PLACEHOLDER_REASON = "given as a placeholder";

export function isTypeName(name: string): boolean {
  return TYPE_NAME.test(name);
}

/** Finds the people in the rows of one table. */
export class RowParties implements NameReading {
  /** Whether an address or a phone number has come. Among other names, `NA` may be a name. */
  amongContacts = false;
  /** How many of the last row's recipients were placeholders, which is no fault of the row. */
  placeholders = 0;
  /** Whether the last row's recipients were printed as an empty list, which is no fault either. */
  listsNobody = false;
  readonly region: string | undefined;

  constructor(private readonly context: InputContext) {
    this.region = context.options.region;
  }

  /** Notes a name that the table holds. */
  meet(name: string): void {
    this.amongContacts ||= isAddressOrNumber(name);
  }

  /** The message in a row, but for its times. */
  writtenIn(cells: readonly Cell[], layout: ColumnLayout): WrittenMessage {
    const written = textAt(cells, layout.from);
    const from = textAt([printedItems(written) ?? written], 0);
    this.listsNobody = layout.to.some((at) => isEmptyList(cells[at]));
    refuseTypeName(from, layout, layout.from);
    const columns = layout.copies.length === 0 ? layout.to : [...layout.to, ...layout.copies];
    const to = columns.map((at) => this.#recipients(cells[at] ?? "", layout, at));
    const id = textAt(cells, layout.id);
    return { from, to, id: (layout.preset ? id.replace(/^<(.*)>$/, "$1") : id) || undefined };
  }

  readonly onDropped = () => this.context.drop("without an address");

  readonly onComma = (name: string) =>
    this.context.notice(
      `took ${show(name)} for one name; put semicolons between recipients`,
      "comma",
    );

  pick(named: string[], from: string): string[] {
    this.meet(from);
    for (const name of named) this.meet(name);
    const to = this.amongContacts ? named.filter((name) => !isPlaceholder(name)) : named;
    this.placeholders = named.length - to.length;
    return to;
  }

  #recipients(cell: Cell, layout: ColumnLayout, index: number): string | readonly string[] {
    if (typeof cell !== "string") return typeof cell === "boolean" ? [] : cell;
    refuseTypeName(cell, layout, index);
    return layout.preset?.recipients?.(cell).filter(({ refusal }) => {
      if (refusal === undefined || this.context.options.keepUndelivered) return true;
      this.context.drop(refusal);
      return false;
    }).map(({ address }) => address).join(";") ?? cell;
  }
}

function isEmptyList(cell: Cell | undefined): boolean {
  return typeof cell === "string" && printedItems(cell)?.length === 0;
}

function refuseTypeName(cell: string, layout: ColumnLayout, index: number): void {
  if (!isTypeName(cell.trim())) return;
  throw new InputError(
    `${columnName(layout, index)} holds the name of a type, ${show(cell.trim())}, in place of ` +
      "its values; export it again as text (in PowerShell, with -join ';')",
  );
}
