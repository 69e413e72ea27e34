import { detached } from "../../../values/recent_map.ts";
import { TimeSpread } from "./times.ts";

/** How many messages of an input are judged. */
const MOST_MESSAGES = 500;
const MOST_RECIPIENTS = 20;
export const MOST_COLUMNS = 100;
const LONGEST_CELL = 200;

/** A message as it was read. */
export interface SampledMessage {
  readonly from: string;
  readonly to: readonly string[];
}

/** A cell that was not used, beside the people in its row. */
export interface LeftCell extends SampledMessage {
  readonly text: string;
}

export interface LeftColumn {
  /** As messages show it. */
  readonly name: string;
  /** Its name as `keyOf` writes it; empty without a header. */
  readonly key: string;
  /** How the option `columns` names it, and the columns of the recipients. */
  readonly choice: string | number;
  readonly recipients: string;
  /** Those that are not empty. */
  readonly cells: LeftCell[];
}

/** The start of an input: what was read, and what was left. Only the times are those of all of it. */
export class Sample {
  readonly messages: SampledMessage[] = [];
  readonly columns: Map<string, LeftColumn> = new Map();
  readonly times: TimeSpread = new TimeSpread();

  get hasRoom(): boolean {
    return this.messages.length < MOST_MESSAGES;
  }

  /** The names must be `detached`. */
  add(from: string, to: readonly string[]): void {
    this.messages.push({ from, to: to.slice(0, MOST_RECIPIENTS) });
  }

  /** Keeps a cell of a column that was not used. */
  leave(column: Omit<LeftColumn, "cells">, cell: LeftCell): void {
    let cells = this.columns.get(column.name)?.cells;
    if (cells === undefined) {
      if (this.columns.size >= MOST_COLUMNS) return;
      this.columns.set(column.name, { ...column, cells: cells = [] });
    }
    if (cells.length >= MOST_MESSAGES) return;
    cells.push({ ...cell, text: detached(cell.text.slice(0, LONGEST_CELL)) });
  }
}

/** The part of `items`, from 0 to 1, that passes a test. */
export function share<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return items.filter(test).length / Math.max(1, items.length);
}
