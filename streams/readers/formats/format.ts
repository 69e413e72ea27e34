import type { ZipBytes } from "../bytes/chunks.ts";
import type { InputContext } from "../parsing/input_context.ts";
import type { Parser } from "../parsing/parser.ts";
import type { Preset } from "../tables/preset.ts";
import type { Dialect, TableRules } from "../tables/table_rules.ts";

/** The start of a text, by which its format is recognised. The last line may be cut short. */
export interface TextHead {
  /** The lines, without trailing spaces. */
  readonly lines: readonly string[];
  /** Those that are neither blank, nor a comment, nor a code fence. */
  readonly content: readonly string[];
  /** The first two of those, without leading spaces. */
  readonly start: string;
}

export type ParserClass = new (context: InputContext, rules: TableRules) => Parser;

/** Reads a whole file, and pauses now and then so that its edges can be handed on. */
export type ZipParser = (
  zip: ZipBytes,
  context: InputContext,
  options: { rules: TableRules; onExpanded: (bytes: number) => void },
) => AsyncGenerator<"read", void>;

/** All that the readers know about one format. */
export interface Format<Name extends string = string> {
  readonly name: Name;
  /** Without this, the format is read when it is named, or by a table's header. */
  recognises?(head: TextHead): boolean;
  /** Loads the parser, and with it any library. Without this, the text is read as a table. */
  parser?(head: TextHead): Promise<ParserClass>;
  /** For a format that is no text, but a zip of parts: it is known by its first bytes. */
  readonly zipped?: { recognises(head: Uint8Array): boolean; parser(): Promise<ZipParser> };
  readonly dialect?: Dialect;
  /** The vendor's exports that go by this name. They may come as a table or as JSON. */
  readonly presets?: readonly Preset[];
  /** In a folder that holds mail, only the mail is read. */
  readonly isMail?: boolean;
  /** Parts that are never used may be in any encoding, so that deserves no notice. */
  readonly mixesEncodings?: boolean;
}
