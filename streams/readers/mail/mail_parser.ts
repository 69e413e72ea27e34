import { MAX_RECORD, MAX_RECORD_TEXT } from "../parsing/limits.ts";
import { LineParser } from "../parsing/parser.ts";
import { Body } from "./body.ts";
import { Head, isHeader } from "./head.ts";
import { readMail } from "./mail.ts";
import { MAILBOX_SEPARATOR } from "./patterns.ts";

const LONGEST_SEPARATOR = 500;

/** Reads an mbox or a single message. Of a body it looks only for the end. */
export class MailParser extends LineParser {
  /** The head that is being read. */
  #head: Head | undefined;
  /** The body of the last message that was certain. It may go on around `#head`. */
  #body: Body | undefined;
  /** A separator on the line before, which counts only if a header follows. */
  #separator: string | undefined;
  /** Whether the body announced a quotation above the latest separator. */
  #isIntroduced = false;
  /** Known at the first line. A lone message may quote an mbox in its body. */
  #isMailbox: boolean | undefined;

  /** What is held in doubt must not wait for mail that may never come. */
  quiet(): void {
    this.#release();
  }

  protected line(text: string): void {
    if (this.#isMailbox === undefined) {
      if (/^[\d\s]*$/.test(text)) return;
      this.#isMailbox = /^From(?:\s(?!\s*:)|$)/.test(text);
      this.#separator = this.#isMailbox ? text.trimEnd() : "";
      if (this.#isMailbox) return;
    }
    const startsMessage = this.#isMailbox && text.startsWith("From") && this.#isSeparator(text);
    if (startsMessage) this.#closeHead();
    this.#body?.add(text);
    const separator = this.#separator;
    this.#separator = undefined;
    if (startsMessage) {
      this.#separator = text.trimEnd();
      this.#isIntroduced = this.#body?.isIntroduced ?? false;
    } else if (separator !== undefined && isHeader(text)) {
      this.#head = new Head(this.lineNumber, separator.slice(0, LONGEST_SEPARATOR));
      this.#addToHead(text, this.#head);
    } else if (this.#head !== undefined) this.#addToHead(text, this.#head);
  }

  protected override longLine(start: string): void {
    this.line(start);
  }

  protected override finish(): void {
    this.#closeHead();
    this.#body?.checkLength();
    this.#release();
  }

  #isSeparator(text: string): boolean {
    // `From : ann@example.com` is an old way to write the header.
    return !/^From *:/.test(text) && MAILBOX_SEPARATOR.test(text.trimEnd());
  }

  #addToHead(text: string, head: Head): void {
    if (text === "") return this.#closeHead();
    head.add(text);
    if (head.size <= MAX_RECORD) return;
    this.#head = undefined;
    this.#release();
    this.context.reject(
      `the message's headers are longer than ${MAX_RECORD_TEXT}; a blank line must end them`,
      head.line,
    );
  }

  #closeHead(): void {
    const head = this.#head;
    this.#head = undefined;
    if (head === undefined || this.#body?.takes(head, this.#isIntroduced)) return;
    this.#release();
    this.#read(head);
    if (!this.#isMailbox) return;
    this.#body = new Body(head, (count) => this.context.skip("quoted in another message", count));
  }

  #release(): void {
    for (const head of this.#body?.release() ?? []) this.#read(head);
  }

  #read(head: Head): void {
    try {
      readMail(head, this.context, this.context.file);
    } catch (error) {
      this.context.rejectFor(error, head.line);
    }
  }
}
