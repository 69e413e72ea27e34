import type { TagChoice } from "../../../values/tags/choice.ts";
import { type Attachment, contentTags } from "../../../values/tags/content.ts";
import type { InputContext } from "../../parsing/input_context.ts";
import type { Head } from "../head.ts";
import { isJournalReport, Journal } from "../journal.ts";
import { readMail } from "../mail.ts";
import { type FoundInBody, type FoundTags, walked, wantsBody } from "../mail_tags.ts";
import { SEALED_PROBLEM } from "../mime/parts.ts";
import { MsgItem } from "./msg_file.ts";
import { headOf } from "./msg_head.ts";
import { textsOf } from "./msg_text.ts";

const [CLASS, SUBJECT, TEXT, RTF, HTML] = [0x001a, 0x0037, 0x1000, 0x1009, 0x1013];
const [FILE_NAME, SHORT_FILE_NAME, MEDIA_TYPE] = [0x3707, 0x3704, 0x370e];
const [ATTACHMENT_FLAGS, IS_HIDDEN] = [0x3714, 0x7ffe];
const SHOWN_IN_HTML = 4;
const NOT_MAIL = /^IPM\.(?:Appointment|Contact|DistList|StickyNote|Task|Activity)(?:\.|$)/i;
const DAMAGED = "this Outlook message is damaged or cut short; save it from Outlook again";

/** Emits the edges of an Outlook `.msg`, and tells whether the compound file is one. */
export function readMsg(bytes: Uint8Array, context: InputContext): boolean {
  let mail;
  try {
    const message = MsgItem.open(bytes);
    const { value: kind } = message.get(CLASS);
    // A document may have a message embedded in it.
    if (kind === undefined && message.recipients.length === 0) return false;
    context.firstLine ??= `Subject: ${textsOf(message)(SUBJECT)}`;
    if (!NOT_MAIL.test(String(kind))) mail = mailIn(message, context);
  } catch {
    context.reject(DAMAGED);
    return true;
  }
  try {
    if (mail === undefined) context.skip("that Outlook keeps beside mail, such as contacts");
    else readMail(mail.head, context, { file: context.file, body: mail.body });
  } catch (error) {
    context.rejectFor(error);
  }
  return true;
}

function mailIn(message: MsgItem, context: InputContext): { head: Head; body: FoundInBody } {
  const { tags: choice, options: { encoding } } = context;
  const text = textsOf(message, encoding);
  const head = headOf(message, text);
  if (!isJournalReport(head)) return { head, body: tagsIn(message, choice, encoding) };
  const journal = new Journal(head);
  journal.write(`${text(TEXT)}\n`);
  const original = journal.hasEnvelope ? message.attachments[0]?.message : undefined;
  journal.original = original && headOf(original, textsOf(original, encoding));
  return { head, body: { ...tagsIn(original ?? message, choice, encoding), journal } };
}

/** The tags of a message's text and attachments, and of the mails among those. */
function tagsIn(message: MsgItem, choice: TagChoice, encoding?: string): FoundTags {
  if (!wantsBody(choice)) return { tags: [] };
  const text = textsOf(message, encoding);
  const attachments: Attachment[] = [];
  const inner: FoundTags[] = [];
  for (const item of message.attachments) {
    const name = text(FILE_NAME, item) || text(SHORT_FILE_NAME, item);
    const type = text(MEDIA_TYPE, item).toLowerCase();
    const isInText = item.get(IS_HIDDEN).value ||
      Number(item.get(ATTACHMENT_FLAGS).value) & SHOWN_IN_HTML;
    if (isInText && (type.startsWith("image/") || /\.(?:png|gif|jpe?g)$/i.test(name))) continue;
    const { message: attached, content: bytes } = item;
    if (attached !== undefined) inner.push(tagsIn(attached, choice, encoding));
    else if (type.endsWith("pkcs7-mime")) inner.push({ tags: [], problem: SEALED_PROBLEM });
    // A signed mail is kept whole, as its only attachment.
    if (attached === undefined && type !== "multipart/signed") attachments.push({ name, bytes });
    const isMail = type === "multipart/signed" || type === "message/rfc822" || /\.eml$/i.test(name);
    if (isMail && bytes !== undefined) inner.push(walked(bytes, choice).found);
  }
  const content = { text: `${text(SUBJECT)}\n${text(TEXT)}`, html: text(HTML), attachments };
  const isOnlyRtf = message.get(RTF).value !== undefined && text(TEXT) + content.html === "";
  return {
    tags: contentTags(content, choice).concat(inner.flatMap(({ tags }) => tags)),
    problem: isOnlyRtf ? "with text only in RTF" : inner.find(({ problem }) => problem)?.problem,
  };
}
