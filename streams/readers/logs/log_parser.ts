import type { InputContext } from "../parsing/input_context.ts";
import { LineParser } from "../parsing/parser.ts";
import { Attempts, type SaveOptions } from "./attempts.ts";
import { EximReader } from "./exim_reader.ts";
import { KannelReader } from "./kannel_reader.ts";
import { LogClock } from "./log_clock.ts";
import { type LogLine, uncoloured, unwrap } from "./log_line.ts";
import { MailQueue, type QueuedMail } from "./mail_queue.ts";
import { OpenSmtpdReader } from "./opensmtpd_reader.ts";
import { PostfixReader } from "./postfix_reader.ts";
import type { SavedLog } from "./saved_log.ts";
import { SendmailReader } from "./sendmail_reader.ts";
import type { ServerReader } from "./server_reader.ts";
import { type Server, serverOf } from "./servers.ts";
import { SplitLines } from "./split_lines.ts";

const READERS: Record<Server, new (context: InputContext, attempts: Attempts) => ServerReader> = {
  postfix: PostfixReader,
  exim: EximReader,
  sendmail: SendmailReader,
  opensmtpd: OpenSmtpdReader,
  kannel: KannelReader,
};
/** Blank, or a remark of journalctl's or grep's such as `-- Boot 1a2b --`. */
const NO_RECORD = /^\s*$|^--(?: |$)/;
const MOST_PROGRAMS = 5;

/** Reads a log: an edge for each delivery by any server in it, or by the one that is named. */
export class LogParser extends LineParser {
  readonly #clock = new LogClock(this.context);
  readonly #attempts = new Attempts(this.context);
  readonly #split = new SplitLines(() =>
    this.context.skip("split by syslog, with a piece missing")
  );
  readonly #readers = new Map<string | undefined, ServerReader>();
  /** The lines of other programs, counted until a server writes one. */
  #others: Map<string, number> | undefined = new Map();
  #hasHoles = false;
  #hasColour = false;

  constructor(context: InputContext) {
    super(context);
    for (const [name, Reader] of Object.entries(READERS)) {
      if ((context.options.format ?? name) !== name) continue;
      this.#readers.set(name, new Reader(context, this.#attempts));
    }
  }

  // A crash can leave megabytes of NUL bytes in the middle of a file.
  override write(text: string): void {
    this.#hasHoles ||= text.includes("\0");
    this.#hasColour ||= text.includes("\x1b");
    super.write(this.#hasHoles ? text.replace(/\0+/g, "\0") : text);
  }

  quiet(): void {
    this.#attempts.quiet();
    this.#reportOthers();
  }

  /** All that a parser needs to go on from here. Call it between lines. */
  save(options: SaveOptions): SavedLog {
    this.#reportOthers();
    const refs = new Map<QueuedMail, number>();
    return Object.assign(
      { waiting: this.#attempts.save(refs, options), splits: this.#split.save() },
      { ...this.context.read.shared(MailQueue).save(refs), ...this.#clock.save() },
      ...this.#readers.values().map((reader) => reader.save()),
    );
  }

  /** Goes on from where another parser saved. Call it before any text. */
  restore(saved: SavedLog): void {
    if (saved.firstHost !== undefined) this.#others = undefined;
    this.#clock.restore(saved);
    this.#split.restore(saved.splits);
    this.#attempts.restore(saved.waiting, this.context.read.shared(MailQueue).restore(saved));
    for (const reader of this.#readers.values()) reader.restore(saved);
  }

  protected line(whole: string): void {
    const text = this.#hasHoles ? afterHoles(whole) : whole;
    const piece = unwrap(this.#hasColour ? uncoloured(text) : text);
    if (piece === undefined) {
      if (!NO_RECORD.test(text)) this.context.skip("not in syslog form");
      return;
    }
    const line = this.#split.join(piece, text);
    if (line === undefined) return;
    try {
      const time = this.#clock.time(line);
      const reader = this.#readers.get(serverOf(line));
      this.#attempts.line = this.lineNumber;
      if (reader === undefined) this.#countOther(line);
      else {
        this.#others = undefined;
        reader.read(line, time);
      }
      this.#attempts.advance(time);
    } catch (error) {
      this.#beforeRefusal();
      this.context.rejectFor(error, this.lineNumber);
    }
  }

  protected override longLine(start: string): void {
    this.#beforeRefusal();
    super.longLine(start);
  }

  protected override finish(): void {
    this.#split.end();
    this.#attempts.end();
    this.#reportOthers();
  }

  /** The edges before a bad line come before its error. */
  #beforeRefusal(): void {
    if (!this.context.options.skipBadRows) this.#attempts.end();
  }

  #reportOthers(): void {
    for (const [program, lines] of this.#others ?? []) {
      this.context.skip(`logged by ${program}`, lines);
    }
    this.#others?.clear();
  }

  #countOther(line: LogLine): void {
    const others = this.#others;
    if (others === undefined) return;
    const program = line.program || serverOf(line);
    const isListed = program && (others.has(program) || others.size < MOST_PROGRAMS);
    const name = isListed ? program : "another program";
    others.set(name, (others.get(name) ?? 0) + 1);
  }
}

/** What came before a run of NUL bytes was cut short, unless they merely end the line. */
function afterHoles(line: string): string {
  return line.split("\0").findLast((part) => part !== "") ?? "";
}
