import { show } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import { Aliases } from "../values/aliases.ts";
import { Groups } from "../values/groups.ts";
import { InputError } from "../values/input_error.ts";
import { checkRegion } from "../values/phone.ts";
import { TagChoice } from "../values/tags/choice.ts";
import { DATE_ORDERS, TIME_UNITS } from "../values/time.ts";
import { zoneNamed } from "../values/time_zone.ts";
import { option, phrase, type Wording } from "../values/wording.ts";
import { INPUT_FORMATS, type InputFormat } from "./formats/list.ts";
import {
  type ColumnChoices,
  type FileOptions,
  type ReadSettings,
  ROLES,
  type RowOptions,
} from "./parsing/settings.ts";
import type { RemoteInput } from "./parsing/remote_input.ts";
import { decoderFor } from "./bytes/encodings.ts";

export { INPUT_FORMATS };
export type { ReadProgress, RowOptions } from "./parsing/settings.ts";

/** A path, `-` for stdin, a URL, a stream of bytes, or mail on a server. */
export type Input =
  | string
  | URL
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | RemoteInput;

/** How to read files and streams. */
export interface ReadOptions extends FileOptions {
  /** The format, where the default is to recognise it by content. */
  readonly format?: InputFormat;
}

export const ROW_OPTIONS: readonly (keyof RowOptions)[] = [
  "columns",
  "timeUnit",
  "timezone",
  "dateOrder",
  "region",
  "aliases",
  "groups",
  "tags",
  "phrases",
  "keepUndelivered",
  "skipBadRows",
  "onNotice",
];
const READ_OPTIONS: readonly (keyof ReadOptions)[] = [
  ...ROW_OPTIONS,
  "format",
  "encoding",
  "owner",
  "year",
  "follow",
  "signal",
  "onProgress",
];
const COLUMNS = option("columns");

export function refuseMisspeltReadOptions(options: ReadOptions): void {
  refuseMisspelt(options, READ_OPTIONS, "Cannot read input");
}

/** Reads `from=2,to=3,time=when`. */
export function parseColumns(text: string): ColumnChoices {
  const columns: Record<string, string | number> = {};
  for (const part of text.split(/,(?=[^,]*=)/)) {
    const [, name, column] = /^([^=]*)=(.*)$/s.exec(part) ?? [];
    const role = name?.trim().toLowerCase();
    if (!column?.trim()) {
      throw new InputError(
        phrase`${COLUMNS} must look like from=2,to=3,time=when, got ${show(text)}`,
      );
    }
    checkChoice(phrase`a role in ${COLUMNS}`, role, ROLES);
    if (role in columns) throw new InputError(phrase`${COLUMNS} names ${role} twice; keep one`);
    columns[role] = /^\s*-?\d+\s*$/.test(column) ? Number(column) : column.trim();
  }
  checkColumns(columns);
  return columns;
}

/** Throws an `InputError` for the first option that makes no sense. */
export function checkOptions(options: ReadSettings): void {
  checkChoice(option("format"), options.format, INPUT_FORMATS);
  checkChoice(option("timeUnit"), options.timeUnit, TIME_UNITS);
  checkChoice(option("dateOrder"), options.dateOrder, DATE_ORDERS);
  checkColumns(options.columns ?? {});
  checkRegion(options.region);
  new Groups(options.groups, new Aliases(options.aliases, options.region), options.region);
  new TagChoice(options);
  if (options.encoding !== undefined) decoderFor(options.encoding);
  if (options.timezone !== undefined) zoneNamed(options.timezone);
  const { year } = options;
  if (year !== undefined && !(Number.isInteger(year) && year >= 1970 && year <= 9999)) {
    throw new InputError(phrase`${option("year")} must be a year such as 2024, got ${show(year)}`);
  }
}

function checkColumns(columns: ColumnChoices): void {
  for (const [role, column] of Object.entries(columns)) {
    checkChoice(phrase`a role in ${COLUMNS}`, role, ROLES);
    if (typeof column === "number" && !(Number.isInteger(column) && column >= 1)) {
      throw new InputError(phrase`${COLUMNS} counts positions from 1, got ${role}=${column}`);
    }
  }
  if (columns.arrival !== undefined && columns.duration !== undefined) {
    throw new InputError(phrase`${COLUMNS} takes arrival or duration, not both; keep one`);
  }
}

function checkChoice(what: Wording, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new InputError(phrase`${what} must be one of ${choices.join(", ")}, got ${show(value)}`);
}
