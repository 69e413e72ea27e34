import { detached } from "../../values/recent_map.ts";
import { MAX_RECORD } from "../parsing/limits.ts";
import { type LogLine, withInner } from "./log_line.ts";
import type { SavedSplit } from "./saved_log.ts";

/** `[1/3] ` marks a piece that was cut for its length, and `[1\3] ` one that ended in a line break. */
const MARK = /^\[(\d{1,4})([/\\])(\d{1,4})\] ?/;
const PROCESS = /\[(\d+)\]: |"(?:_PID|procid|pid)" ?: ?"?(\d+)|^<\d+>1 \S+ \S+ \S+ (\d+)/;
const MOST_OPEN = 100;

/** Joins the pieces into which Exim cuts a long line for syslog. */
export class SplitLines {
  /** By host and process, since the pieces of several may be mixed. */
  readonly #open = new Map<string, { text: string; pieces: number }>();

  /** `onLost` hears of each line that lacks a piece. */
  constructor(private readonly onLost: () => void) {}

  /** The line itself, or the whole line that it completes; nothing while pieces are to come. */
  join(line: LogLine, written: string): LogLine | undefined {
    const mark = line.text[0] === "[" && line.program.startsWith("exim") && MARK.exec(line.text);
    if (!mark) return line;
    const [piece, total] = [Number(mark[1]), Number(mark[3])];
    const key = detached(`${line.host} ${PROCESS.exec(written)?.slice(1).join("")}`);
    const before = this.#open.get(key);
    this.#open.delete(key);
    const continues = before?.pieces === piece - 1 && before.text.length < MAX_RECORD;
    if (before !== undefined && !continues) this.onLost();
    if (piece > 1 && !continues) return undefined;

    const text = (continues ? before.text : "") + line.text.slice(mark[0].length);
    if (piece >= total) return withInner({ ...line, text });
    if (this.#open.size >= MOST_OPEN) this.end();
    this.#open.set(key, { text: detached(mark[2] === "/" ? text : `${text} `), pieces: piece });
    return undefined;
  }

  save(): SavedSplit[] {
    return [...this.#open].map(([key, line]) => ({ key, ...line }));
  }

  restore(splits: readonly SavedSplit[]): void {
    for (const { key, ...line } of splits) this.#open.set(key, line);
  }

  end(): void {
    this.#open.forEach(() => this.onLost());
    this.#open.clear();
  }
}
