import { Buffer } from "node:buffer";
import { Decoder } from "../bytes/decoder.ts";
import { unwrap } from "../logs/log_line.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { recordsInArray, recordsInLine } from "./shipped_records.ts";
import { bytesOf, ROOM, type StreamState } from "./stream_state.ts";

const [LF, CR] = [0x0a, 0x0d];
const NO_HEAD = new Uint8Array(0);
/** Enough of a line to hold its date and its program. */
const START_BYTES = 512;

/** One piece of a log. */
export interface Piece {
  readonly bytes: Uint8Array;
  /** Whether the log ends with it, so that nothing waits for more. */
  readonly isLast?: boolean;
}

interface PieceLines {
  readonly lines: string[];
  readonly rest: StreamState["rest"];
}

/** The lines that a piece completes, and the one that it leaves unfinished. */
export function linesOf(piece: Piece, before: string | null, context: InputContext): PieceLines {
  const decode = (bytes: Uint8Array) => {
    const decoder = new Decoder(NO_HEAD, context.options.encoding);
    return decoder.decode(bytes) + decoder.decode();
  };
  const { bytes, isLast = false } = piece;
  const start = decode(bytes.subarray(0, START_BYTES));
  const array = /^\s*\[/.test(start) ? recordsInArray(decode(bytes)) : undefined;
  if (array !== undefined) return { lines: array, rest: before };

  const held = Buffer.from(before ?? "", "latin1");
  const firstEnd = bytes.findIndex((byte) => byte === LF || byte === CR);
  if (before === null && firstEnd < 0 && !isLogLine(start)) {
    return { lines: [], rest: isLast ? "" : null };
  }
  const all = before === null
    ? Buffer.from(isLogLine(start) ? bytes : bytes.subarray(firstEnd + 1))
    : Buffer.concat([held, Buffer.from(lacksBreak(decode(held), start) ? "\n" : ""), bytes]);
  const end = Math.max(all.lastIndexOf(LF), all.lastIndexOf(CR)) + 1;
  const lines = decode(all.subarray(0, end)).split("\n").slice(0, -1)
    .flatMap((line) => line.includes("}{") && recordsInLine(line) || line);

  // A record shows by itself that it is whole, and Vector ends its last one with no line break.
  const last = decode(all.subarray(end));
  const records = recordsInLine(last) ?? (isLast && last !== "" ? [last] : undefined);
  if (records !== undefined) return { lines: lines.concat(records), rest: "" };
  const rest = all.toString("latin1", end).replace(/\0+/g, "\0");
  if (bytesOf(rest) <= ROOM.rest) return { lines, rest };
  context.reject("a line that spans pieces is over 64 KiB; send it in one", lines.length + 1);
  return { lines, rest: null };
}

/** A shell's `$(…)`, or a `join`, takes the line break off the end of each piece. */
function lacksBreak(held: string, start: string): boolean {
  return /[^\s>]$|=<[^<]*>$/.test(held) && isLogLine(held) && isLogLine(start);
}

/** The end of one line could pass for grep's label, so the date must come first. */
function isLogLine(text: string): boolean {
  const [first] = text.split("\n", 1);
  const line = unwrap(first);
  if (line === undefined || line.text === "") return false;
  return first.replace(/^<\d+>(?:1 )?/, "").startsWith(line.outerStamp ?? line.stamp);
}
