import { binaryProblem, isArchive, isCompound, utf16Order } from "../bytes/binary.ts";
import {
  type Chunks,
  HEAD_BYTES,
  joined,
  MAIL_PIECE_BYTES,
  QUIET,
  rejoined,
} from "../bytes/chunks.ts";
import { Decoder } from "../bytes/decoder.ts";
import { Expansion, inMebibytes, mostUnpacked } from "./expansion.ts";
import type { Steps } from "./steps.ts";
import { advice, option, phrase } from "../../values/wording.ts";
import { heldBytes, MOST_HELD_BYTES, zipInMemory, zipOnDisk } from "./zip_bytes.ts";
import { unzipped } from "./gunzip.ts";
import type { Format, ZipParser } from "../formats/format.ts";
import { readCompound } from "../formats/msg.ts";
import {
  formatOf,
  HEAD_CHARS,
  headOf,
  parserFor,
  tableRules,
  zipParserFor,
} from "../formats/recognise.ts";
import type { Parser } from "../parsing/parser.ts";
import type { InputContext } from "../parsing/input_context.ts";

export type { Steps };

export interface ParseOptions {
  /** Leaves the file unread unless it is mail. */
  readonly mailOnly?: boolean;
  /** The bytes end only when the file is replaced, perhaps in mid-line. */
  readonly followed?: boolean;
  /** The file that the bytes come from. A zip is read from there, not held in memory. */
  readonly path?: string;
  /** Present for a file in a zip. */
  readonly expansion?: Expansion;
}

const NAME_IT = advice`; if names look wrong, name its ${option("encoding")}`;
const NOT_UTF8 = phrase`not all of it is UTF-8, so reading the rest as Windows-1252${NAME_IT}`;
const INVALID_BYTES =
  phrase`some bytes mean nothing in its encoding and are read as \ufffd${NAME_IT}`;

const CANNOT_FOLLOW =
  "a zip, a workbook or a .msg does not grow, so it cannot be followed; read it once";

/** How many odd rows in a row are handed to the parser one by one. */
const PATIENCE = 8;

/** Parses one file's bytes into `context`. Returns whether the file was of the kind wanted. */
export async function* parseBytes(
  chunks: Chunks,
  context: InputContext,
  options: ParseOptions = {},
): Steps<boolean> {
  const { mailOnly, followed = false, expansion = new Expansion(context) } = options;
  let decoder: Decoder | undefined;
  let parser: Parser | undefined;
  let format: Format | undefined;
  let head = "";
  /** The bytes of `head`, unless they are UTF-16 or the parser has no use for them. */
  let headBytes: Uint8Array | undefined = QUIET;

  /** Chooses the parser by the text so far, and tells whether the file is wanted. */
  const begin = async () => {
    const start = headOf(head);
    format = formatOf(start, mailOnly ? undefined : context.options.format);
    if (mailOnly && !format.isMail) return false;
    context.firstLine ??= /\S.*/.exec(head.slice(0, HEAD_CHARS))?.[0];
    context.pieceBytes = format.isMail ? MAIL_PIECE_BYTES : undefined;
    parser = await parserFor(format, start, context);
    if (parser.writeBytes && headBytes) parser.writeBytes(headBytes);
    else {
      headBytes = undefined;
      parser.write(head);
    }
    head = "";
    return true;
  };

  // The files in a zip have passed the tap as part of the zip.
  const tap = options.expansion ? undefined : context.options.tapBytes;
  const pieces = unzipped(tap?.(chunks, { input: context, path: options.path }) ?? chunks, context);
  for await (const chunk of pieces) {
    context.options.signal?.throwIfAborted();
    expansion.add(chunk.length);
    if (chunk.length === 0) {
      if (parser === undefined && isTelling(head) && !(await begin())) return false;
      parser?.quiet?.();
      yield "quiet";
      continue;
    }
    if (decoder === undefined) {
      if (isArchive(chunk)) return yield* parseZip(rejoined(chunk, pieces), context, options);
      if (isCompound(chunk)) {
        return yield* parseCompound([chunk, pieces], context, { ...options, expansion });
      }
      const parse = mailOnly ? undefined : await zipParserFor(chunk);
      if (parse !== undefined) {
        if (followed) throw context.error(CANNOT_FOLLOW);
        return yield* parseDocument(rejoined(chunk, pieces), context, { ...options, parse });
      }
      const problem = binaryProblem(chunk.subarray(0, HEAD_BYTES));
      if (problem !== undefined && mailOnly) return false;
      if (problem !== undefined) throw context.error(problem);
      decoder = new Decoder(chunk.subarray(0, HEAD_BYTES), context.options.encoding);
      if (utf16Order(chunk.subarray(0, HEAD_BYTES))) headBytes = undefined;
    }
    if (parser === undefined) {
      head += decoder.decode(chunk);
      headBytes &&= joined(headBytes, chunk);
      if (head.length >= HEAD_CHARS && !(await begin())) return false;
    } else if (headBytes) parser.writeBytes?.(chunk);
    else scanOrWrite(chunk, parser, decoder);
    noteEncoding();
    yield "read";
  }

  const rest = decoder?.decode() ?? "";
  if (parser === undefined && !(await begin())) return false;
  if (!headBytes) parser?.write(rest);
  parser?.end(followed);
  noteEncoding();
  return true;

  function noteEncoding(): void {
    if (!decoder || !format || format.mixesEncodings) return;
    if (decoder.sawLegacyByte) context.notice(NOT_UTF8, "not UTF-8");
    if (decoder.sawInvalidByte) context.notice(INVALID_BYTES, "invalid bytes");
  }
}

async function* parseZip(
  chunks: Chunks,
  context: InputContext,
  { mailOnly, followed, path, expansion }: ParseOptions,
): Steps<boolean> {
  if (followed) throw context.error(CANNOT_FOLLOW);
  if (expansion && mailOnly) return false;
  if (expansion) throw context.error("this is a zip inside a zip; unpack it once first");
  const { readZip } = await import("./zip.ts");
  return yield* readZip(chunks, context, {
    path,
    mailOnly,
    parse: (content, options) => parseBytes(content, context, options),
  });
}

async function* parseCompound(
  [first, rest]: [Uint8Array, Chunks],
  context: InputContext,
  { mailOnly, followed, expansion }: ParseOptions,
): Steps<boolean> {
  if (followed) throw context.error(CANNOT_FOLLOW);
  const bytes = yield* heldBytes(rejoined(first, rest), context);
  // The first piece is counted already.
  expansion?.add((bytes?.length ?? MOST_HELD_BYTES) - first.length);
  if (bytes !== undefined && await readCompound(bytes, context)) {
    yield "read";
    return true;
  }
  if (mailOnly) return false;
  const tooLarge = `a .msg may have at most ${inMebibytes(MOST_HELD_BYTES)}; save it as .eml`;
  throw context.error(
    bytes === undefined ? tooLarge : binaryProblem(bytes.subarray(0, HEAD_BYTES))!,
  );
}

async function* parseDocument(
  chunks: Chunks,
  context: InputContext,
  { parse, path, expansion: outer }: ParseOptions & { parse: ZipParser },
): Steps<boolean> {
  const zip = (path && await zipOnDisk(path, context)) || (yield* zipInMemory(chunks, context));
  const expansion = outer ?? new Expansion(context, mostUnpacked(zip.size));
  const onExpanded = (bytes: number) => expansion.add(bytes);
  try {
    yield* parse(zip, context, { rules: tableRules(context.options), onExpanded });
  } finally {
    await zip.close();
  }
  return true;
}

/** Whether the text of a paused stream is enough to tell its format. */
function isTelling(head: string): boolean {
  const lines = head.slice(0, head.lastIndexOf("\n") + 1);
  const headerSoFar = /^[\w-]+: /.test(head) && !lines.includes("\n\n") &&
    !/^[^:]*[,;\t].*[,;\t]/m.test(lines);
  return (/^[ \t]*[^\s#]/m.test(lines) && !headerSoFar) || /^\s*\[\s*\{/.test(head);
}

/** Scans what it can of a chunk, and writes the rest to the parser as text. */
function scanOrWrite(chunk: Uint8Array, parser: Parser, decoder: Decoder): void {
  const { scanning } = parser;
  if (scanning === undefined) return parser.write(decoder.decode(chunk));
  for (let at = 0, misses = 0; at < chunk.length;) {
    const start = decoder.transparent ? scanning.scan(chunk, at) : at;
    misses = start > at ? 0 : misses + 1;
    // Where row after row is odd, the parser gets longer and longer stretches.
    const stretch = misses < PATIENCE ? 0 : 64 << (misses - PATIENCE);
    at = chunk.indexOf(scanning.lastByte, start + stretch) + 1 || chunk.length;
    parser.write(decoder.decode(chunk.subarray(start, at)));
  }
}
