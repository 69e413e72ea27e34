import { normalizeIdentity } from "../../values/identity.ts";
import { originalSender } from "../../values/original_sender.ts";
import { MAX_NAME } from "../parsing/limits.ts";
import { Head } from "./head.ts";

/** Exchange's mark, its name inside Exchange's transport, and Google's. The value may be empty. */
const MARKS = [
  "x-ms-journal-report",
  "x-ms-exchange-organization-journal-report",
  "x-gm-journal-id",
];
/** The end of a report's own id, which outlasts an export that keeps only the usual headers. */
const OWN_ID = "@journal.report.generator>";
/** What a report repeats of the mail inside. Its other headers are about the journal's mailbox. */
const REPEATED = ["from", "to", "cc", "subject", "date"];
const FIELD = /^(sender|on-behalf-of|message-id|to|cc|bcc|recipient):(.*)/i;
const REDIRECTION = /,? (?:Expanded|Forwarded):/i;

/** Whether a mail wraps another for an archive, so that its edges cannot be told without its body. */
export function isJournalReport(head: Head): boolean {
  return MARKS.some((mark) => head.fields.has(mark)) || head.get("message-id").endsWith(OWN_ID);
}

/** What a journal report holds: an envelope that lists who got a mail, and then that mail. */
export class Journal {
  /** The headers of the mail inside. */
  original: Head | undefined;
  readonly #fields = new Map<string, string>();
  readonly #recipients = new Set<string>();
  /** The groups that were expanded, and the mailboxes whose mail went elsewhere. */
  readonly #redirected = new Set<string>();
  #partial = "";

  constructor(private readonly report: Head) {}

  get hasEnvelope(): boolean {
    return this.#fields.has("sender") && this.#recipients.size > 0;
  }

  /** The author's address, for a mail that gives only a name, or Exchange's own. */
  get author(): string {
    return addressIn(this.#fields.get("on-behalf-of") ?? this.#fields.get("sender") ?? "");
  }

  /** The headers of the mail inside. The report stands in for those that it lacks. */
  get head(): Head {
    const head = this.original ?? new Head(this.report.line, this.report.separator);
    const fill = (name: string, value = this.report.get(name)) => {
      if (value !== "" && head.get(name) === "") head.fields.set(name, value);
    };
    for (const name of this.original ? ["from", "date"] : REPEATED) fill(name);
    fill("received");
    fill("message-id", this.#fields.get("message-id") ?? "");
    fill("message-id", this.report.get("x-ms-exchange-parent-message-id"));
    fill("message-id");
    return head;
  }

  /** Takes the next piece of the envelope's text. */
  write(text: string): void {
    const lines = (this.#partial + text).split("\n");
    this.#partial = lines.pop()!.slice(0, 2 * MAX_NAME);
    for (const line of lines) this.#add(line);
  }

  /** Those whom the headers name and the envelope adds. A group gives way to its members. */
  recipientsBeside(named: readonly string[]): string[] {
    const kept = named.filter((name) => !this.#redirected.has(name));
    return [...new Set([...kept, ...this.#recipients])];
  }

  #add(line: string): void {
    const field = FIELD.exec(line);
    if (field === null) return;
    const [name, value] = [field[1].toLowerCase(), field[2].trim()];
    if (name === "message-id") {
      // The subject is above this line, and its writer may have put line breaks in it.
      this.#recipients.clear();
      this.#redirected.clear();
      this.#fields.set(name, value);
    } else if (name === "sender" || name === "on-behalf-of") {
      if (!this.#fields.has(name)) this.#fields.set(name, value);
    } else {
      const [recipient, ...sources] = value.split(REDIRECTION).map(addressIn);
      if (recipient !== "") this.#recipients.add(recipient);
      for (const source of sources) this.#redirected.add(source);
    }
  }
}

/** An address that is not SMTP's stands in brackets, as in `[EX:/O=ACME/CN=ANN]`. */
function addressIn(text: string): string {
  return originalSender(normalizeIdentity(text.trim().replace(/^\[(.*)\]$|^<>$/, "$1")));
}
