import { type NamedEdge, show } from "../../../lib/edge.ts";
import { counted } from "../../values/input_error.ts";
import { option, phrase } from "../../values/wording.ts";
import { binaryProblem, utf16Order } from "../bytes/binary.ts";
import { HEAD_BYTES } from "../bytes/chunks.ts";
import { formatOf, headOf, parserFor } from "../formats/recognise.ts";
import { unwrap } from "../logs/log_line.ts";
import { LogParser } from "../logs/log_parser.ts";
import type { SavedLog } from "../logs/saved_log.ts";
import { checkOptions } from "../options.ts";
import { Deliveries } from "../parsing/deliveries.ts";
import { InputContext, ReadContext } from "../parsing/input_context.ts";
import type { Parser } from "../parsing/parser.ts";
import type { ReadSettings } from "../parsing/settings.ts";
import { linesOf, type Piece } from "./piece_lines.ts";
import { asRecent, digestOf, isRepeat, numbered, type NumberedEdge } from "./repeats.ts";
import { carriedLine } from "./shipped_records.ts";
import { bounded, bytesOf, lastWithin, ROOM, type StreamState } from "./stream_state.ts";

const FORMATS = ["postfix", "exim", "sendmail", "opensmtpd", "kannel", "exchange"];
const FIELDS = "#Fields:";
/** Blank, a comment of Exchange's, or a remark of journalctl's. */
const NO_RECORD = /^\s*$|^#|^--(?: |$)/;
const LINES_AT_ONCE = 500;
const MOST_WAITING = 1000;

export interface PieceOptions extends ReadSettings {
  /** The stream's name, unless no piece came and only time has passed. */
  readonly name?: string;
  /** The machine's time, in seconds. */
  readonly now: number;
  /** Is awaited now and then, so that other work gets its turn. */
  pause(): unknown;
}

/** What a piece gave. */
export interface ReadPiece {
  readonly edges: readonly NumberedEdge[];
  /** What the next piece goes on from. Absent for a repeat, which changes nothing. */
  readonly state?: StreamState;
  /** What was left out, or waits. */
  readonly remarks: readonly string[];
}

/** Reads the next piece of a log. The same piece and state always give the same edges. */
export async function readPiece(
  piece: Piece,
  before: StreamState,
  options: PieceOptions,
): Promise<ReadPiece> {
  const given: NamedEdge[] = [];
  const context = new InputContext(new ReadContext(options, (edge) => given.push(edge)));
  checkSettings(context);
  const digest = digestOf(piece.bytes);
  const isAgain = isRepeat(piece.bytes, digest, before);
  const remarks = isAgain ? ["this piece was taken before, so it adds nothing"] : [];
  if (isAgain && !piece.isLast) return { edges: [], remarks };

  const bytes = isAgain ? new Uint8Array(0) : piece.bytes;
  const { lines, rest } = linesOf({ ...piece, bytes }, before.rest, context);
  const deliveries = context.read.shared(Deliveries);
  for (const [, to, time, arrival, key] of before.recent) {
    if (typeof key === "string") deliveries.addLogged(key, to, { time, arrival });
  }
  const isNew = before.log === undefined && before.fields === undefined;
  const isExchange = isNew ? beginsExchangeLog(lines) : before.fields !== undefined;
  if (isNew && !isExchange) refuseUnlessLog(lines, bytes, context);
  const reading = { context, before, options, isLast: piece.isLast };
  const known = isExchange ? await readExchange(lines, reading) : await readLog(lines, reading);

  const edges = numbered(given, before.recent);
  const digests = bytes.length > 0 ? [...before.digests, digest] : before.digests;
  const state = {
    ...{ rest, ...known, digests: lastWithin(digests, ROOM.digests) },
    recent: lastWithin([...before.recent, ...edges.map(asRecent)], ROOM.recent),
    name: options.name ?? before.name,
    heardAt: options.name === undefined ? before.heardAt : options.now,
  };
  remarks.push(context.takeSummary());
  if (rest) remarks.push("the last line has no line break, so it waits for the next piece");
  return { edges, state, remarks: remarks.filter(Boolean) };
}

interface Reading {
  readonly context: InputContext;
  readonly before: StreamState;
  readonly options: PieceOptions;
  readonly isLast: boolean | undefined;
}

async function readLog(lines: string[], reading: Reading): Promise<{ log?: SavedLog }> {
  const { context, before, options, options: { now } } = reading;
  const parser = new LogParser(context);
  if (before.log !== undefined) parser.restore(before.log);
  await write(lines, parser, options);
  if (reading.isLast) parser.end(false);
  let saved = parser.save({ now, most: MOST_WAITING });
  const most = lastWithin(saved.waiting, ROOM.waiting).length;
  if (most < saved.waiting.length) saved = parser.save({ now, most });
  const { log, forgotten } = bounded(saved);
  if (forgotten > 0) {
    context.notice(
      `the stream had no room for ${counted(forgotten, "queued mail")}, whose later deliveries ` +
        "may lack their sender or id; give each server a stream of its own",
    );
  }
  return log.time === undefined && log.splits.length === 0 ? {} : { log };
}

/** Each of Exchange's files begins by naming its columns, and each row stands by itself. */
async function readExchange(shipped: string[], reading: Reading): Promise<{ fields?: string }> {
  const { context, options } = reading;
  const tables = [[reading.before.fields ?? ""]];
  for (const line of shipped.map(carriedLine)) {
    if (line.startsWith(FIELDS) && bytesOf(line) <= ROOM.fields) tables.push([line]);
    else if (!NO_RECORD.test(line)) tables.at(-1)!.push(line);
  }
  for (const lines of tables.filter((lines) => lines.length > 1)) {
    if (lines[0] === "") context.skip(`before the first ${FIELDS} line`, lines.length - 1);
    else {
      const head = headOf(lines.slice(0, LINES_AT_ONCE).join("\n"));
      const parser = await parserFor(formatOf(head, "exchange"), head, context);
      await write(lines, parser, options);
      parser.end(false);
    }
  }
  return { fields: tables.at(-1)![0] };
}

async function write(lines: string[], parser: Parser, { pause }: PieceOptions): Promise<void> {
  for (let at = 0; at < lines.length; at += LINES_AT_ONCE) {
    parser.write(`${lines.slice(at, at + LINES_AT_ONCE).join("\n")}\n`);
    await pause();
  }
}

function beginsExchangeLog(lines: readonly string[]): boolean {
  return lines.some((line) => line.includes(FIELDS) && carriedLine(line).startsWith(FIELDS));
}

function checkSettings(context: InputContext): void {
  const { format = FORMATS[0] } = context.options;
  checkOptions(context.options);
  if (FORMATS.includes(format)) return;
  const logs = FORMATS.join(", ");
  throw context.error(
    phrase`a stream's ${option("format")} is one of ${logs}, got ${show(format)}`,
  );
}

// A shipper reads no notices, so one that sends the wrong thing has to be told by the status.
function refuseUnlessLog(lines: string[], bytes: Uint8Array, context: InputContext): void {
  const records = lines.filter((line) => !NO_RECORD.test(carriedLine(line)));
  const isTelling = records.length > 1 || records[0]?.startsWith("{");
  if (!isTelling) return;
  const head = bytes.subarray(0, HEAD_BYTES);
  if (utf16Order(head)) throw context.error("a stream cannot be UTF-16; convert it to UTF-8");
  if (records.some((line) => unwrap(line.replaceAll("\0", "")))) return;
  throw context.error(
    binaryProblem(head) ??
      `a stream takes the lines of a server's log, each with its date, and Exchange's from its ` +
        `${FIELDS} line on; post events and tables without "stream"`,
  );
}
