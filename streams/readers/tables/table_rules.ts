import type { InputContext } from "../parsing/input_context.ts";
import type { ColumnChoices } from "../parsing/settings.ts";
import type { Preset } from "./preset.ts";

/** What naming a format says about a table. */
export interface Dialect {
  /** The separators to try, the likeliest first. */
  readonly separators?: readonly string[];
  /** The index of the time in rows without a header. */
  readonly timeColumn?: number;
}

/** What is known of a table before its first row is seen. */
export interface TableRules extends Dialect {
  readonly columns: ColumnChoices;
  /** Every vendor's export that a header may turn out to be. */
  readonly presets: readonly Preset[];
  /** Those of the format that was named. The header must then be one of them. */
  readonly namedPresets: readonly Preset[];
  /** A workbook's date is a number of days, which shows as such once its cell has lost its format. */
  readonly hasSerialDates?: boolean;
  /** Those days are counted from 1904. */
  readonly since1904?: boolean;
  /** Reads a cell that holds a whole mail. It is loaded only for input that may have one. */
  readonly readMail?: (text: string, context: InputContext) => void;
}

/** KONECT's rows are `from to weight time`. */
export const KONECT_TIME_COLUMN = 3;

/** As a separator, this stands for any run of spaces and tabs. */
export const SPACES = " ";
