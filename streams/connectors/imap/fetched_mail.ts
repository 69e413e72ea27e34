import { createHash } from "node:crypto";
import type { FetchMessageObject } from "../../deps/imapflow.ts";
import { HEADER_NAMES } from "../../readers/mail/head.ts";
import { wantsBody } from "../../readers/mail/mail_tags.ts";
import type { InputContext } from "../../readers/parsing/input_context.ts";
import type { Mailbox } from "./mailbox.ts";

/** The most bytes of bodies that are asked for at once. */
const MOST_BYTES = 4 << 20;
const JOURNAL_HEADERS = [
  "x-ms-journal-report",
  "x-ms-exchange-organization-journal-report",
  "x-gm-journal-id",
];
const JOURNAL_REPORT = new RegExp(`^(?:${JOURNAL_HEADERS.join("|")}) ?:`, "im");
const TELLS_MAILS_APART = /^(?:from|to|cc|date|received):.*/gim;

/** As much of a mail as its edges and tags need. */
export interface FetchedMail {
  readonly uid: number;
  readonly isDraft: boolean;
  readonly bytes: readonly Uint8Array[];
}

/** Fetches the headers of some mails, and the bodies of those that need them. */
export async function* fetchMails(
  mailbox: Mailbox,
  uids: readonly number[],
  { tags }: InputContext,
): AsyncGenerator<FetchedMail[]> {
  const headers = [...new Set([...HEADER_NAMES, ...JOURNAL_HEADERS])]
    .filter((name) => name !== "subject" || tags.wantsAny);
  const range = `${uids[0]}:${uids.at(-1)}`;
  // A server may put in news of another client's flags, which comes without headers.
  const heads = (await mailbox.fetch(range, { headers, flags: true, size: true }))
    .filter((head) => head.headers !== undefined).sort((a, b) => a.uid - b.uid);
  const needsBody = (head: FetchMessageObject) =>
    wantsBody(tags) || JOURNAL_REPORT.test(head.headers!.toString("latin1"));

  for (const group of inGroups(heads, (head) => needsBody(head) ? head.size ?? MOST_BYTES : 0)) {
    const bodies = await fetchWhole(mailbox, group.filter(needsBody));
    yield group.map((head) => ({
      uid: head.uid,
      isDraft: head.flags?.has("\\Draft") ?? false,
      // The headers alone stand in for a mail that was deleted meanwhile.
      bytes: [...idFor(head), bodies.get(head.uid) ?? head.headers!],
    }));
  }
}

async function fetchWhole(
  mailbox: Mailbox,
  heads: readonly FetchMessageObject[],
): Promise<Map<number, Uint8Array>> {
  if (heads.length === 0) return new Map();
  const mails = await mailbox.fetch(heads.map(({ uid }) => uid).join(), { source: true });
  return new Map(mails.flatMap(({ uid, source }) => source?.length ? [[uid, source]] : []));
}

function* inGroups<Item>(items: Item[], bytesOf: (item: Item) => number): Generator<Item[]> {
  let [start, bytes] = [0, 0];
  for (const [i, item] of items.entries()) {
    bytes += bytesOf(item);
    if (bytes < MOST_BYTES && i < items.length - 1) continue;
    yield items.slice(start, i + 1);
    [start, bytes] = [i + 1, 0];
  }
}

/** A header for a mail that has no id, so that it is known again under a new UID. */
function idFor({ headers, size }: FetchMessageObject): Uint8Array[] {
  const text = headers!.toString("latin1");
  if (/^message-id ?:\s*<[^>]/im.test(text) || /^message-id ?:[ \t]*[^\s<]/im.test(text)) return [];
  const hash = createHash("sha256").update(`${size} ${text.match(TELLS_MAILS_APART)}`);
  const id = `${hash.digest("hex").slice(0, 32)}@lightcone.invalid`;
  return [new TextEncoder().encode(`Message-ID: <${id}>\r\n`)];
}
