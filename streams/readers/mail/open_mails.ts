import type { InputContext } from "../parsing/input_context.ts";
import type { ByteText } from "./byte_lines.ts";
import type { Head } from "./head.ts";
import { needsBody, readMail } from "./mail.ts";
import { type FoundInBody, wantsBody } from "./mail_tags.ts";
import { CUT_SHORT, MimeReader } from "./mime/mime_reader.ts";
import { Findings } from "./mime/parts.ts";

/** An mbox puts `>` before a body's lines that begin with `From `, or with that already escaped. */
const ESCAPED_FROM = /^>(?=>*From )/gm;
/** A followed file that has not grown for this long is not being written. */
const REST_MS = 2000;
const UNFINISHED = "its last mail has not been written to its end, so it waits for the rest";
const HURRIED = "a mail went on after it had been read, so it may lack tags of its text";

/**
 * Emits the mails of one file in order. Where its body is needed, a mail waits for the end of
 * it. What follows a head that is in doubt belongs to that head, and perhaps also to the mail
 * around it, so both read it.
 */
export class OpenMails {
  isMailbox = false;
  encoding: string | undefined;
  readonly #wantsBodies: boolean;
  #certain: MimeReader | undefined;
  /** What the certain mail had when the first doubt came, in case it ended there. */
  #beforeDoubts: FoundInBody | undefined;
  #doubted: MimeReader | undefined;
  readonly #readers = new WeakMap<Head, MimeReader>();
  /** Whether the last mail was emitted at a pause, so that more of its body would come too late. */
  #wasHurried = false;
  #restingSince: number | undefined;

  constructor(private readonly context: InputContext) {
    this.encoding = context.options.encoding;
    this.#wantsBodies = wantsBody(context.tags);
  }

  /** Whether the bytes that come now are of any use. */
  get readsBodies(): boolean {
    return this.#wantsBodies || this.#certain !== undefined || this.#doubted !== undefined;
  }

  /** Starts a mail that is certain. The one before it must have been closed. */
  open(head: Head): void {
    if (needsBody(head, this.context)) this.#certain = this.#readerOf(head);
    else this.#emit(head);
  }

  /** Starts a mail that may prove to be a quotation. `bytes` are its separator and its head. */
  doubt(head: Head, bytes: ByteText, isFirst: boolean): void {
    this.#endDoubted();
    if (isFirst && this.#certain !== undefined) {
      const { found, awaitsBoundary } = this.#certain;
      found.text.end();
      this.#beforeDoubts = {
        tags: found.tags,
        journal: found.journal,
        problem: awaitsBoundary ? CUT_SHORT : found.problem,
      };
    }
    this.add(bytes);
    if (needsBody(head, this.context)) {
      this.#readers.set(head, this.#doubted = this.#readerOf(head));
    }
  }

  /** Takes the next bytes of a body. */
  add(bytes: ByteText): void {
    if (!this.readsBodies) return;
    this.#restingSince = undefined;
    const isEscaped = this.isMailbox && bytes.includes(">From ");
    const body = isEscaped ? bytes.replace(ESCAPED_FROM, "") : bytes;
    this.#certain?.add(body);
    this.#doubted?.add(body);
    if (!this.#wasHurried || body.trim() === "") return;
    this.#wasHurried = false;
    this.context.noteBroken("read before they were all written");
    // The count comes only when the following ends.
    this.context.notice(HURRIED);
  }

  /** Emits the certain mail, and after it those in doubt, which are taken for mails. */
  close(doubted: readonly Head[]): void {
    const certain = this.#certain;
    this.#endDoubted();
    this.#certain = this.#restingSince = undefined;
    this.#wasHurried = false;
    if (doubted.length === 0) certain?.end({ isInMailbox: this.isMailbox });
    if (certain) this.#emit(certain.head!, doubted.length > 0 ? this.#beforeDoubts : certain.found);
    for (const head of doubted) this.#emit(head, this.#readers.get(head)?.found);
  }

  /** Closes the mails at a pause, unless the last one's body seems to go on. */
  pause(
    release: () => Head[],
    { hasDoubts = false, isAfterBlank = false, isInLine = false },
  ): void {
    const last = hasDoubts ? this.#doubted : this.#certain;
    const awaitsBoundary = last?.awaitsBoundary;
    const { follow } = this.context.options;
    const now = performance.now();
    const hasRested = follow && now - (this.#restingSince ??= now) >= REST_MS;
    // Some writers put the blank line before the next mail, and not after this one.
    const mayHaveEnded = follow && !isInLine && (isAfterBlank || hasRested);
    if (last !== undefined && (awaitsBoundary ?? !mayHaveEnded)) {
      if (hasRested) this.context.notice(UNFINISHED);
      return;
    }
    const wasHurried = last === undefined ? this.#wasHurried : awaitsBoundary === undefined;
    this.close(release());
    this.#wasHurried = wasHurried;
  }

  #readerOf(head: Head): MimeReader {
    return new MimeReader(new Findings(this.context.tags, this.encoding), head);
  }

  #endDoubted(): void {
    this.#doubted?.end({ isInMailbox: true });
    this.#doubted = undefined;
  }

  #emit(head: Head, body?: FoundInBody): void {
    try {
      readMail(head, this.context, { file: this.context.file, body });
    } catch (error) {
      this.context.rejectFor(error, head.line);
    }
  }
}
