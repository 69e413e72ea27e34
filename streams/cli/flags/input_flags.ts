import { isatty } from "node:tty";
import { type Command, InvalidArgumentError } from "../../deps/commander.ts";
import {
  checkOptions,
  INPUT_FORMATS,
  parseColumns,
  type ReadOptions,
} from "../../readers/options.ts";
import { readAliasFile, readGroupFile } from "../../readers/sources/alias_file.ts";
import { TAG_KINDS, type TagKind } from "../../values/tags/choice.ts";
import { DATE_ORDERS, TIME_UNITS } from "../../values/time.ts";
import { asFlags } from "../../values/wording.ts";
import { notify } from "../output/terminal.ts";
import { checkUsage, UsageError } from "../usage_error.ts";
import { choice } from "./command_parts.ts";

type SameAsReaders =
  | "timeUnit"
  | "timezone"
  | "dateOrder"
  | "region"
  | "aliases"
  | "groups"
  | "tags"
  | "encoding"
  | "owner"
  | "year";

/** What `addInputFlags` parses. */
export interface InputFlags
  extends Pick<ReadOptions, SameAsReaders | "keepUndelivered" | "skipBadRows" | "follow"> {
  /** As typed: `from=2,to=3`. */
  readonly columns?: string;
  /** The readers' `phrases`. */
  readonly phrase?: readonly string[];
  /** The readers' `format`. */
  readonly inputFormat?: ReadOptions["format"];
}

/** Adds the files argument and the flags that say how to read them; `--follow` only if asked. */
export function addInputFlags(command: Command, { follow = false } = {}): Command {
  command
    .argument(
      "[files...]",
      "tables, JSON, mail, logs or backups; folders, URLs, imaps://USER@HOST/FOLDER, " +
        "microsoft365://TENANT, or - for stdin",
    )
    .optionsGroup("Input:")
    .option(
      "--columns <list>",
      "as in from=2,to=3,time=when: by name, or from 1; also arrival, duration, id, status, direction",
    )
    .addOption(choice("--input-format <format>", "if not recognised by content", INPUT_FORMATS))
    .addOption(choice("--time-unit <unit>", "of numeric times, if not by their size", TIME_UNITS))
    .option("--timezone <zone>", "of dates that name none, and of tables (default: UTC)")
    .addOption(choice("--date-order <order>", "of dates such as 05/03/2024", DATE_ORDERS))
    .option("--year <year>", "in which a log without years begins", wholeNumber)
    .option("--region <country>", "of phone numbers without a country code, such as US")
    .option(
      "--aliases <file>",
      "a line for each person with several names, as in ann, ann@example.com, +12025550101",
      (file: string) => checkUsage(() => readAliasFile(file), "--aliases"),
    )
    .option(
      "--groups <file>",
      "a line for each mailing list, as in sales@example.com, ann@example.com, bob@example.com",
      (file: string) => checkUsage(() => readGroupFile(file), "--groups"),
    )
    .option("--tags <kinds>", `give messages tags: all, or some of ${TAG_KINDS}`, tagKinds)
    .option(
      "--phrase <text>",
      "tag the messages whose subject or text holds this; repeatable",
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option("--encoding <name>", "of text that is not UTF-8 or UTF-16, such as windows-1251")
    .option("--owner <address>", "of the mailbox, or the number of an Android backup's phone")
    .option("--keep-undelivered", "also read drafts, and rows whose status says that they failed")
    .option("--skip-bad-rows", "count bad rows and go on, instead of stopping at the first");
  return follow ? command.option("--follow", "keep reading as files grow and mail comes") : command;
}

/** The flags as the readers' options, checked. Notices go to standard error. */
export function readOptionsFrom(flags: InputFlags): ReadOptions {
  const { timeUnit, timezone, dateOrder, region, owner, year, skipBadRows, follow } = flags;
  return checkUsage(() => {
    const options = {
      ...{ timeUnit, timezone, dateOrder, region, owner, year, skipBadRows, follow },
      columns: flags.columns === undefined ? undefined : parseColumns(flags.columns),
      format: flags.inputFormat,
      aliases: flags.aliases,
      groups: flags.groups,
      tags: flags.tags,
      phrases: flags.phrase,
      encoding: flags.encoding,
      keepUndelivered: flags.keepUndelivered,
      onNotice: notify,
      spelling: asFlags,
    };
    checkOptions(options);
    return options;
  });
}

/** The inputs to read: the files named, or else standard input if something is piped to it. */
export function inputsFrom(files: readonly string[]): readonly string[] {
  if (files.indexOf("-") !== files.lastIndexOf("-")) {
    throw new UsageError("standard input can be read only once; keep one -");
  }
  if (files.length > 0) return files;
  if (!isatty(0)) return ["-"];
  throw new UsageError("name a file to read, or - for standard input");
}

function tagKinds(text: string, earlier: InputFlags["tags"]): InputFlags["tags"] {
  const kinds = text.toLowerCase().split(",").map((kind) => kind.trim());
  if (!kinds.every((kind) => kind === "all" || TAG_KINDS.includes(kind as TagKind))) {
    throw new InvalidArgumentError(`It must be all, or a list from ${TAG_KINDS.join(", ")}.`);
  }
  return earlier === true || kinds.includes("all") || [...earlier || [], ...kinds as TagKind[]];
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number.");
}
