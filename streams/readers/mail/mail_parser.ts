import type { InputContext } from "../parsing/input_context.ts";
import { MAX_RECORD, MAX_RECORD_TEXT } from "../parsing/limits.ts";
import type { Parser } from "../parsing/parser.ts";
import { Body } from "./body.ts";
import {
  ByteLines,
  type ByteText,
  byteText,
  DASHED,
  endOfLines,
  lineBeginning,
  textOfLine,
} from "./byte_lines.ts";
import { Head, isHeader } from "./head.ts";
import { OpenMails } from "./open_mails.ts";
import { MAILBOX_SEPARATOR } from "./patterns.ts";

const LONGEST_SEPARATOR = 500;
/** Colons come in crowds, so after one this much is searched for the word itself. */
const NEAR_COLON = 4096;
const UTF8_MARK = "\xef\xbb\xbf";

/** Reads an mbox or a single message. In a body it looks only for the end, unless it needs more. */
export class MailParser extends ByteLines implements Parser {
  readonly #mails: OpenMails;
  #lineNumber = 0;
  /** The head that is being read. */
  #head: Head | undefined;
  /** The body of the last message that was certain. It may go on around `#head`. */
  #body: Body | undefined;
  /** A separator on the line before, which counts only if a header follows. */
  #separator: string | undefined;
  /** The lines from that separator on, which may turn out to be part of the body. */
  #held: ByteText = "";
  /** Whether the body announced a quotation above the latest separator. */
  #isIntroduced = false;
  /** Known at the first line. A lone message may quote an mbox in its body. */
  #isMailbox: boolean | undefined;
  /** The bytes that are left of a lone message. Apple Mail states them, and adds its own notes. */
  #bytesLeft = Infinity;

  constructor(private readonly context: InputContext) {
    super([
      // A stated length is checked at every line that begins like a separator.
      (text, at) =>
        this.#body?.hasLength ? lineBeginning("From", text, at) : nextSeparator(text, at),
      DASHED,
    ]);
    this.#mails = new OpenMails(context);
  }

  write(text: string): void {
    this.#mails.encoding = undefined;
    this.add(byteText(text));
  }

  writeBytes(bytes: Uint8Array): void {
    this.add(byteText(bytes));
  }

  /** What is held in doubt must not wait for mail that may never come. */
  quiet(): void {
    const hasDoubts = Boolean(this.#body?.doubted.length);
    const [isAfterBlank, isInLine] = [this.#body?.isAfterBlank, this.hasPartialLine];
    this.#mails.pause(() => this.#body?.release() ?? [], { hasDoubts, isAfterBlank, isInLine });
  }

  end(cut: boolean): void {
    if (cut && this.hasPartialLine) this.context.skip("half-written when the file was replaced");
    else this.flush();
    this.#closeHead();
    this.#body?.checkLength();
    this.#release();
  }

  protected get isInBody(): boolean {
    return this.#isMailbox !== undefined && this.#head === undefined &&
      this.#separator === undefined;
  }

  protected block(lines: ByteText): void {
    if (this.#body !== undefined) {
      const count = countLines(lines);
      this.#lineNumber += count;
      this.#body.addBlock(lines, count);
    }
    this.overflow(lines);
  }

  protected overflow(bytes: ByteText): void {
    if (!this.isInBody) return;
    this.#mails.add(this.#isMailbox ? bytes : bytes.slice(0, Math.max(0, this.#bytesLeft)));
    this.#bytesLeft -= bytes.length;
  }

  protected line(line: ByteText): void {
    if (++this.#lineNumber === 1 && line.startsWith(UTF8_MARK)) this.#mails.encoding = undefined;
    if (this.#head?.passesOver(line)) {
      this.#body?.count(line, 1);
      return this.#hold(line);
    }
    const text = textOfLine(line.slice(0, MAX_RECORD), this.#mails.encoding);
    if (this.#isMailbox === undefined && !this.#begin(text)) return;
    const startsMessage = this.#isMailbox && text.startsWith("From") && this.#isSeparator(text);
    if (startsMessage) this.#closeHead();
    this.#body?.add(text, line);
    const separator = this.#separator;
    this.#separator = undefined;
    if (separator !== undefined && !startsMessage && isHeader(text)) {
      this.#head = new Head(this.#lineNumber, separator.slice(0, LONGEST_SEPARATOR));
    } else if (separator !== undefined) this.#mails.add(this.#takeHeld());
    if (startsMessage) {
      this.#separator = text.trimEnd();
      this.#isIntroduced = this.#body?.isIntroduced ?? false;
    } else if (this.#head === undefined) return this.overflow(line);
    this.#hold(line);
    if (this.#head !== undefined) this.#addToHead(text, this.#head);
  }

  /** Looks at the lines up to the first with content. Tells whether this one is a header's. */
  #begin(text: string): boolean {
    if (/^[\d\s]*$/.test(text)) {
      this.#bytesLeft = Number(text) || this.#bytesLeft;
      return false;
    }
    this.#isMailbox = this.#mails.isMailbox = /^From(?:\s(?!\s*:)|$)/.test(text);
    this.#separator = this.#isMailbox ? text.trimEnd() : "";
    return !this.#isMailbox;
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
    this.#takeHeld();
    this.#release();
    this.context.reject(
      `the message's headers are longer than ${MAX_RECORD_TEXT}; a blank line must end them`,
      head.line,
    );
  }

  #closeHead(): void {
    const [head, body] = [this.#head, this.#body];
    if (head === undefined) return;
    this.#head = undefined;
    const held = this.#takeHeld();
    if (body?.takes(head, this.#isIntroduced)) {
      if (body.doubted.at(-1) !== head) return this.#mails.add(held);
      return this.#mails.doubt(head, held, body.doubted.length === 1);
    }
    this.#release();
    this.#mails.open(head);
    if (!this.#isMailbox) return;
    this.#body = new Body(head, (count) => this.context.skip("quoted in another message", count));
  }

  #hold(line: ByteText): void {
    if (this.#mails.readsBodies) this.#held += line;
    this.#bytesLeft -= line.length;
  }

  #takeHeld(): ByteText {
    const held = this.#held;
    this.#held = "";
    return held;
  }

  #release(): void {
    this.#mails.close(this.#body?.release() ?? []);
  }
}

/**
 * The next line that begins with `From` and may have a header under it. A header has a colon and
 * base64 has none, and one character is found many times faster than a word.
 */
function nextSeparator(text: ByteText, from: number): number {
  for (let at = from; at < text.length;) {
    let colon = text.indexOf(":", at);
    if (colon < 0) colon = text.length;
    const lineAbove = endOfLines(text, endOfLines(text, colon) - 2);
    at = text.indexOf("\n", colon + NEAR_COLON) + 1 || text.length;
    const found = lineBeginning("From", text.slice(0, at), Math.max(from, lineAbove));
    if (found < Infinity) return found;
  }
  return Infinity;
}

function countLines(lines: ByteText): number {
  const end = lines.slice(-1);
  let count = 0;
  for (let at = lines.indexOf(end); at >= 0; at = lines.indexOf(end, at + 1)) count++;
  return count;
}
