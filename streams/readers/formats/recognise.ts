import { otherLogProblem } from "../logs/other_logs.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { Parser } from "../parsing/parser.ts";
import type { ReadSettings } from "../parsing/settings.ts";
import { chatInLines } from "../tables/chats.ts";
import { mayHoldMails } from "../tables/mail_cells.ts";
import type { TableRules } from "../tables/table_rules.ts";
import { CSV } from "./csv.ts";
import type { Format, TextHead, ZipParser } from "./format.ts";
import { JSON_DOCUMENT } from "./json.ts";
import { FORMATS } from "./list.ts";

/** How much text a format is recognised by. */
export const HEAD_CHARS = 16 << 10;

export function headOf(text: string): TextHead {
  const lines = text.slice(0, HEAD_CHARS).split("\n").map((line) => line.trimEnd());
  const content = lines.filter((line) => !/^\s*(?:$|#|\/\/|```)/.test(line));
  return { lines, content, start: content.slice(0, 2).join("\n").trimStart() };
}

export function formatNamed(name: string | undefined): Format | undefined {
  return FORMATS.find((format) => format.name === name);
}

/** The parser of a file that starts with these bytes, if it is a document made of zipped parts. */
export function zipParserFor(head: Uint8Array): Promise<ZipParser> | undefined {
  return FORMATS.find(({ zipped }) => zipped?.recognises(head))?.zipped?.parser();
}

/** The format whose parser reads a text. What nothing recognises is tried as a table. */
export function formatOf(head: TextHead, name: string | undefined): Format {
  const named = formatNamed(name);
  if (named === undefined) return FORMATS.find((format) => format.recognises?.(head)) ?? CSV;
  return named.presets && JSON_DOCUMENT.recognises?.(head) ? JSON_DOCUMENT : named;
}

export async function parserFor(
  format: Format,
  head: TextHead,
  context: InputContext,
): Promise<Parser> {
  const { format: named, columns } = context.options;
  const isGuessed = named === undefined && columns === undefined;
  const problem = isGuessed && (chatInLines(head.content) ?? otherLogProblem(head.content));
  if (problem) throw context.error(problem);
  const FormatParser = await format.parser?.(head) ??
    (await import("../tables/table_parser.ts")).TableParser;
  const readMail = mayHoldMails(head.lines)
    ? (await import("../mail/mail.ts")).readWholeMail
    : undefined;
  return new FormatParser(context, { ...tableRules(context.options), readMail });
}

/** Naming `csv` or `json` does not turn the presets off. */
export function tableRules({ format, columns = {} }: ReadSettings): TableRules {
  const named = formatNamed(format);
  return {
    ...named?.dialect,
    columns,
    presets: FORMATS.flatMap(({ presets = [] }) => presets),
    namedPresets: named?.presets ?? [],
  };
}
