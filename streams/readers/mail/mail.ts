import { normalizeIdentity } from "../../values/identity.ts";
import { option, phrase } from "../../values/wording.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { recipientsIn, unnamedRecipient } from "./addresses.ts";
import { authorOf, writerIn } from "./author.ts";
import { isDraft } from "./drafts.ts";
import { Head } from "./head.ts";
import { isJournalReport, Journal } from "./journal.ts";
import { type FoundInBody, headTags, walked, wantsBody } from "./mail_tags.ts";
import { timeIn, timeOf } from "./mail_time.ts";
import { idsIn, parentsOf, Threads } from "./threads.ts";

/** One sending of a message: by its author, or by someone who passed it on. */
interface Sending {
  readonly from: string;
  to: string[];
  readonly time: number;
}

/**
 * Emits a message's edges: to each recipient, and in a list from the author it answers. `file` is
 * where it is kept, which may show that it is a draft. `body` is what was found in its body.
 */
export function readMail(
  outer: Head,
  context: InputContext,
  { file, body }: { file?: string; body?: FoundInBody } = {},
): void {
  const journal = body?.journal ?? (isJournalReport(outer) ? new Journal(outer) : undefined);
  const head = journal?.head ?? outer;
  if (!context.options.keepUndelivered && !journal && isDraft(head, file)) {
    return context.skip("in drafts");
  }
  const author = authorOf(head, journal?.author);
  if (author === undefined) return context.skip("without a sender");
  const from = author.name;
  const id = idsIn(head.get("message-id"))[0];
  const threads = context.read.shared(Threads);
  if (id !== undefined) threads.remember(id, from);
  const time = timeOf(head, context);
  if (time === undefined) return context.skip("without a readable date");
  if (author.lacksAddress) context.fallBack("from an author's missing address to the name");

  const named = recipientsIn(head.fields, context);
  const to = author.wasRewritten ? named.filter((name) => name !== from) : named;
  const isListed = (to.length === 0 && !journal) || head.fields.has("list-id") ||
    head.fields.has("list-post");
  const sendings = [{ from, to, time }, ...resendingsOf(head, context)];
  const last = sendings[sendings.length - 1];
  if (journal === undefined) {
    const known = sendings.flatMap(({ from, to }) => [from, ...to]);
    const reader = unnamedRecipient(head, known, context);
    if (reader !== undefined) last.to.push(reader);
    const owner = unnamedOwner(sendings, context);
    if (owner !== undefined) last.to.push(owner);
  } else if (journal.hasEnvelope) last.to = journal.recipientsBeside(last.to);
  else context.fallBack("from a journal report's missing envelope to its headers");

  const tags = context.keepTags(headTags(head, context.tags).concat(body?.tags ?? []));
  if (body?.problem !== undefined && wantsBody(context.tags)) context.noteBroken(body.problem);
  const addressed = sendings.filter(({ to }) => to.length > 0);
  for (const { from, to, time } of addressed) {
    // Some mailers reuse an id, so a copy must also have the same sender and date.
    context.emit({ from, to, time, id, tags }, id && `${id}\n${from}\n${time}`);
  }
  const parents = isListed ? parentsOf(head) : [];
  if (parents.length > 0) threads.link(parents, { author: from, time, id, tags, context });
  else if (addressed.length === 0) context.skip("with no recipient and no reply link");
}

/** Emits the edges of one mail that is held in a text with LF line ends. */
export function readWholeMail(text: string, context: InputContext): void {
  const lines = text.trimStart().split("\n\n", 1)[0].split("\n");
  const head = new Head(1, /^From [^:]/.test(lines[0]) ? lines.shift() : "");
  for (const line of lines) head.add(line);
  const body = needsBody(head, context) ? walked(text.trimStart(), context.tags).found : undefined;
  readMail(head, context, { body });
}

/** Whether a mail's edges or the tags asked for cannot be told from its headers alone. */
export function needsBody(head: Head, context: InputContext): boolean {
  return wantsBody(context.tags) || isJournalReport(head);
}

/** The mailbox's owner, if one was given who neither sent this mail nor is named in it. */
function unnamedOwner(sendings: readonly Sending[], context: InputContext): string | undefined {
  const { options: { owner, region }, read: { aliases } } = context;
  if (!owner) return undefined;
  const name = normalizeIdentity(owner, region);
  // A number is that of an Android backup which is read beside the mail.
  if (/^[+\d][^@]*$/.test(name) || !aliases.namesOf(name).some((other) => other.includes("@"))) {
    context.notice(phrase`${option("owner")} is no mail address, so it adds no recipient to mail`);
    return undefined;
  }
  const named = aliases.peopleOf(sendings.flatMap(({ from, to }) => [from, ...to]));
  return named.includes(aliases.personOf(name)) ? undefined : name;
}

/** The times that a message was passed on unchanged, oldest first. */
function resendingsOf(head: Head, context: InputContext): Sending[] {
  return head.resendings.toReversed().flatMap((fields) => {
    const from = writerIn(fields.get("from") || fields.get("sender") || "")?.address;
    const to = recipientsIn(fields, context);
    const time = timeIn(fields.get("date") ?? "", context);
    if (from && time !== undefined) return { from, to, time };
    context.drop("of a resending without a sender or a date", to.length);
    return [];
  });
}
