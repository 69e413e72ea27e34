import { inPieces } from "../../readers/bytes/chunks.ts";
import type { InputContext } from "../../readers/parsing/input_context.ts";
import {
  RemoteInput,
  type RemoteRead,
  type RemoteStep,
} from "../../readers/parsing/remote_input.ts";
import { MailParser } from "../../readers/mail/mail_parser.ts";
import { InputError } from "../../values/input_error.ts";
import { type Account, accountOf, type ImapOptions } from "./account.ts";
import { type FetchedMail, fetchMails } from "./fetched_mail.ts";
import { Mailbox } from "./mailbox.ts";

const MAILS_AT_ONCE = 250;

/** The last mail that was read. */
interface Place {
  readonly validity: string;
  readonly uid: number;
}

/**
 * A folder at `imaps://USER@HOST/FOLDER` or `imap://…`, as an input. Reading never changes it.
 * It needs `--allow-env` and `--allow-sys=hostname`. Throws an `InputError` for a wrong address.
 */
export function imapFolder(address: string | URL, options: ImapOptions = {}): RemoteInput {
  return new ImapFolder(accountOf(address, options));
}

class ImapFolder extends RemoteInput {
  readonly name: string;
  readonly key: string;
  readonly #account: Account;

  constructor(account: Account) {
    super();
    const { name, host, port, user, folder } = this.#account = account;
    this.name = name;
    this.key = ["imap", host, port, user, folder].join("\n");
  }

  readInto(context: InputContext): RemoteRead {
    return (place, signal) =>
      new FolderReader(new Mailbox(this.#account, signal), context).steps(place as Place);
  }
}

class FolderReader {
  #validity = "";
  #last = 0;

  constructor(private readonly mailbox: Mailbox, private readonly context: InputContext) {}

  async *steps(place: Place | undefined): AsyncGenerator<RemoteStep> {
    const { mailbox, context } = this;
    try {
      await mailbox.open();
      this.#validity = mailbox.validity;
      if (place?.validity === mailbox.validity) this.#last = place.uid;
      else if (place) context.tell("has a new UIDVALIDITY; reading it from the start", context);
      while (true) {
        const uids = await mailbox.uidsAfter(this.#last);
        for (let i = 0; i < uids.length; i += MAILS_AT_ONCE) {
          yield* this.#readSome(uids.slice(i, i + MAILS_AT_ONCE));
        }
        yield { isCaughtUp: true };
        if (!context.options.follow) return;
        await mailbox.idle();
      }
    } finally {
      mailbox.close();
    }
  }

  // A server may end the connection over one damaged mail, which is then found by halving.
  async *#readSome(uids: number[], isLastTry = false): AsyncGenerator<RemoteStep> {
    if (uids.length === 0) return;
    try {
      for await (const mails of fetchMails(this.mailbox, uids, this.context)) {
        const skipped = mails.filter((mail) => !this.#parse(mail)).length;
        const bytes = mails.flatMap((mail) => mail.bytes);
        yield { bytes, skipped, checkpoint: this.#pass(mails.at(-1)!.uid) };
      }
    } catch (error) {
      await this.mailbox.open();
      if (this.mailbox.validity !== this.#validity) throw error;
      const left = uids.filter((uid) => uid > this.#last);
      if (uids.length > 1) {
        yield* this.#readSome(left.slice(0, left.length >> 1));
        return yield* this.#readSome(left.slice(left.length >> 1));
      }
      if (!await this.#servesOthersThan(uids[0])) throw error;
      if (!isLastTry) return yield* this.#readSome(left, true);
      this.#passOver(uids[0], "the server would not give it out");
      yield { skipped: 1, checkpoint: this.#pass(uids[0]) };
    }
  }

  /** Tells a damaged mail from a server that can give out none, where none may be passed over. */
  async #servesOthersThan(uid: number): Promise<boolean> {
    const other = (await this.mailbox.ends()).find((end) => end !== uid);
    if (other === undefined) return false;
    const [mail] = await this.mailbox.fetch(String(other), { source: { maxLength: 1024 } });
    return Boolean(mail?.source?.length);
  }

  #pass(uid: number): Place {
    this.#last = uid;
    return { validity: this.#validity, uid };
  }

  /** Tells whether the mail gave an edge. */
  #parse({ uid, isDraft, bytes }: FetchedMail): boolean {
    const { context, context: { edges } } = this;
    if (isDraft && !context.options.keepUndelivered) {
      context.skip("in drafts");
      return false;
    }
    // The reader knows drafts by the folder that a file is in.
    context.file = `${context.name}/${uid}`;
    try {
      const parser = new MailParser(context);
      for (const part of bytes) for (const piece of inPieces(part)) parser.writeBytes(piece);
      parser.end(false);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#passOver(uid, "a header is too long or cannot be understood");
    } finally {
      context.file = context.name;
    }
    return context.edges > edges;
  }

  #passOver(uid: number, reason: string): void {
    this.context.skip("unreadable");
    this.context.options.onBadRow?.();
    this.context.notice(`passing over the mail with UID ${uid}: ${reason}`, reason);
  }
}
