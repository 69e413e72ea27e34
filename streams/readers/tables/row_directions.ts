import { normalizeIdentity } from "../../values/identity.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { columnName } from "./column_wording.ts";
import type { ColumnLayout } from "./columns.ts";
import { directionIn } from "../../values/direction.ts";
import type { Cell } from "./row_cells.ts";
import { failureIn } from "../../values/status.ts";

/** How many rows are compared, and so may wait. */
const MOST_COMPARED = 1000;
/** One file writes a number both with and without its country. */
const COMPARED_DIGITS = 9;
const UNCLEAR = "without a direction, taken for outgoing";

export interface PlacedRow {
  readonly cells: readonly Cell[];
  readonly layout: ColumnLayout;
  readonly line: number;
  readonly values: readonly unknown[];
}

/**
 * In call records, the A party is either always the caller or always the subscriber, and only the
 * rows can tell which. So from the first incoming call on, rows wait until they have been compared.
 */
export class RowDirections {
  /** Who the first party is, once that is known. */
  #first: "caller" | "subscriber" | undefined;
  #waiting: PlacedRow[] = [];
  /** The rows without a direction that were passed on before it was known to matter. */
  #unclearBefore = 0;
  readonly #callers = new Set<string>();
  /** A switch records one call twice, once for each party. */
  readonly #outgoingCalls = new Set<string>();

  /** `take` gets each row in order, with the caller as its sender. */
  constructor(
    private readonly context: InputContext,
    private readonly take: (row: PlacedRow) => void,
  ) {
    if (context.options.columns?.direction !== undefined) this.#first = "subscriber";
  }

  get idle(): boolean {
    return this.#waiting.length === 0;
  }

  add(row: PlacedRow): void {
    if (this.#first !== undefined) return this.#pass(row);
    const isIncoming = incomingColumn(row) !== undefined;
    const isOutgoing = row.layout.directions.some((at) => directionIn(text(row, at)) === "out");
    if (isOutgoing && this.#outgoingCalls.size < MOST_COMPARED) {
      this.#callers.add(this.#party(row, row.layout.from));
      this.#outgoingCalls.add(this.#call(row));
    }
    if (!isIncoming && this.idle) {
      if (isUnclear(row)) this.#unclearBefore++;
      this.take(row);
    } else if (this.#waiting.push(row) >= MOST_COMPARED) this.decide();
  }

  /** Passes on the rows that wait. Throws if they do not show who the first party is. */
  decide(): void {
    if (this.idle) return;
    const rows = this.#waiting.splice(0);
    this.#first = this.#firstShownBy(rows.filter((row) => incomingColumn(row) !== undefined));
    const [{ layout, line }] = rows;
    const column = incomingColumn(rows[0]) ?? -1;
    const [party, direction] = [layout.from, column].map((at) => columnName(layout, at));
    const asWritten = option("columns", { from: layout.from + 1 });
    if (this.#first === undefined) {
      const swapped = option("columns", { direction: column + 1 });
      throw this.context.error(
        phrase`${direction} marks incoming calls, and the rows do not show who ${party} is; add ${asWritten} if it is always the caller, or ${swapped} if it is the subscriber`,
        line,
      );
    }
    if (this.#first === "subscriber") {
      this.context.notice(
        phrase`${party} is always one subscriber, so the rows that ${direction} calls incoming go to it; ${asWritten} overrides`,
      );
      for (let i = 0; i < this.#unclearBefore; i++) this.context.fallBack(UNCLEAR);
    }
    for (const row of rows) this.#pass(row);
  }

  #firstShownBy(incoming: readonly PlacedRow[]): "caller" | "subscriber" | undefined {
    const callers = this.#callers;
    const firsts = new Set(incoming.map((row) => this.#party(row, row.layout.from)));
    const seconds = new Set(incoming.map((row) => this.#party(row, row.layout.to[0])));
    if (callers.size === 0) return seconds.size === 1 && firsts.size > 1 ? "caller" : undefined;
    if (incoming.every((row) => this.#outgoingCalls.has(this.#call(row)))) return "caller";
    const [firstCalls, secondCalls] = [firsts, seconds].map((names) => names.isSubsetOf(callers));
    if (secondCalls && !firstCalls) return "caller";
    return firstCalls && callers.size === 1 ? "subscriber" : undefined;
  }

  #pass(row: PlacedRow): void {
    if (this.#first === "caller") return this.take(row);
    if (incomingColumn(row) === undefined) {
      if (isUnclear(row)) this.context.fallBack(UNCLEAR);
      return this.take(row);
    }
    const { from, to: [to] } = row.layout;
    const cells = [...row.cells];
    [cells[from], cells[to]] = [cells[to], cells[from]];
    this.take({ ...row, cells });
  }

  #party(row: PlacedRow, column: number): string {
    const name = normalizeIdentity(text(row, column), this.context.options.region);
    return /^[\d\s()+.-]+$/.test(name) ? name.replace(/\D/g, "").slice(-COMPARED_DIGITS) : name;
  }

  #call(row: PlacedRow): string {
    const { from, to, time, clock } = row.layout;
    return [this.#party(row, from), this.#party(row, to[0]), text(row, time), text(row, clock)]
      .join();
  }
}

function isUnclear(row: PlacedRow): boolean {
  const words = row.layout.directions.map((at) => text(row, at));
  return !words.some((word) => directionIn(word) ?? failureIn(word));
}

function incomingColumn(row: PlacedRow): number | undefined {
  return row.layout.directions.find((at) => directionIn(text(row, at)) === "in");
}

function text({ cells }: PlacedRow, column: number): string {
  return String(cells[column] ?? "").trim();
}
