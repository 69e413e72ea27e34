import { createHash } from "node:crypto";
import type { FetchMessageObject, FetchQueryObject } from "../../deps/imapflow.ts";
import { byteText } from "../../readers/mail/byte_lines.ts";
import { Head, HEADER_NAMES } from "../../readers/mail/head.ts";
import { needsBody } from "../../readers/mail/mail.ts";
import { wantsBody } from "../../readers/mail/mail_tags.ts";
import { MimeReader } from "../../readers/mail/mime/mime_reader.ts";
import { Findings } from "../../readers/mail/mime/parts.ts";
import { idsIn } from "../../readers/mail/threads.ts";
import type { InputContext } from "../../readers/parsing/input_context.ts";
import type { Mailbox } from "./mailbox.ts";

/** Bodies are asked for in groups of about this many bytes. */
const GROUP_BYTES = 4 << 20;
/** The start of a journal report, which nearly always holds its envelope and the original's headers. */
const REPORT_BYTES = 64 << 10;
const TELL_MAILS_APART = ["from", "to", "cc", "date", "received"];

/** As much of a mail as its edges and tags need. */
export interface FetchedMail {
  readonly uid: number;
  readonly isDraft: boolean;
  readonly bytes: readonly Uint8Array[];
}

/** A mail whose headers have been fetched. */
interface Listed {
  readonly uid: number;
  readonly isDraft: boolean;
  readonly headers: Uint8Array;
  readonly head: Head;
  readonly size: number;
}

/** Fetches the headers of some mails, and the bodies of those that need them. */
export async function* fetchMails(
  mailbox: Mailbox,
  uids: readonly number[],
  context: InputContext,
): AsyncGenerator<FetchedMail[]> {
  const headers = HEADER_NAMES.filter((name) => name !== "subject" || context.tags.wantsAny);
  const query = { headers, flags: true, size: true };
  const mails = (await mailbox.fetch(`${uids[0]}:${uids.at(-1)}`, query)).flatMap(listed)
    .sort((a, b) => a.uid - b.uid);
  const lacksBody = ({ head }: Listed) => needsBody(head, context);
  for (const group of inGroups(mails, (mail) => lacksBody(mail) ? mail.size : 0)) {
    const bodies = await fetchBodies(mailbox, group.filter(lacksBody), context);
    yield group.map((mail) => ({
      uid: mail.uid,
      isDraft: mail.isDraft,
      // The headers alone also stand in for a mail that was deleted meanwhile.
      bytes: [...missingId(mail), bodies.get(mail.uid) ?? mail.headers],
    }));
  }
}

// A server may put in news of another client's flags, which comes without headers.
function listed({ uid, flags, headers, size = GROUP_BYTES }: FetchMessageObject): Listed[] {
  if (!headers) return [];
  const head = new Head();
  for (const line of headers.toString("latin1").trimEnd().split(/\r?\n/)) head.add(line);
  return [{ uid, isDraft: flags?.has("\\Draft") ?? false, headers, head, size }];
}

async function fetchBodies(
  mailbox: Mailbox,
  mails: readonly Listed[],
  { tags }: InputContext,
): Promise<Map<number, Uint8Array>> {
  const bodies = new Map<number, Uint8Array>();
  async function fetch(some: readonly Listed[], source: FetchQueryObject["source"]) {
    if (some.length === 0) return;
    for (const mail of await mailbox.fetch(some.map(({ uid }) => uid).join(), { source })) {
      if (mail.source?.length) bodies.set(mail.uid, mail.source);
    }
  }
  function isEnough(start: Uint8Array | undefined): boolean {
    if (start === undefined) return false;
    if (start.length < REPORT_BYTES) return true;
    const reader = new MimeReader(new Findings(tags));
    reader.add(byteText(start));
    return reader.found.journal?.original !== undefined;
  }
  if (!wantsBody(tags)) await fetch(mails, { maxLength: REPORT_BYTES });
  await fetch(mails.filter(({ uid }) => !isEnough(bodies.get(uid))), true);
  return bodies;
}

function* inGroups<Item>(items: Item[], bytesOf: (item: Item) => number): Generator<Item[]> {
  let [start, bytes] = [0, 0];
  for (const [i, item] of items.entries()) {
    bytes += bytesOf(item);
    if (bytes < GROUP_BYTES && i < items.length - 1) continue;
    yield items.slice(start, i + 1);
    [start, bytes] = [i + 1, 0];
  }
}

/** A header for a mail that has no id, so that it is known again under a new UID. */
function missingId({ head, size }: Listed): Uint8Array[] {
  if (idsIn(head.get("message-id")).length > 0) return [];
  const traits = [size, ...TELL_MAILS_APART.map((name) => head.get(name))].join("\n");
  const id = createHash("sha256").update(traits).digest("hex").slice(0, 32);
  return [new TextEncoder().encode(`Message-ID: <${id}@lightcone.invalid>\r\n`)];
}
