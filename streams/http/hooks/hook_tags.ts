import { Buffer } from "node:buffer";
import { bytesOf, byteText } from "../../readers/mail/byte_lines.ts";
import { mailTags, threadOf, wantsBody } from "../../readers/mail/mail_tags.ts";
import { decodedWords, decoderOf } from "../../readers/mail/mime/parameters.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { type Attachment, contentTags } from "../../values/tags/content.ts";
import { at, ownTags } from "./provider.ts";

// The tags of what the providers post. Their fields may have any shape. This needs a mail parser,
// so the webhooks import it only when a mail comes.

/** A mail that a provider has taken apart. */
interface MailApart {
  readonly subject: unknown;
  readonly text?: unknown;
  readonly html?: unknown;
  /** Looks a header up by its name in lower case. Without headers, the thread is not known. */
  readonly header?: (name: string) => unknown;
  readonly files?: readonly (Attachment & { type?: unknown; contentId?: unknown })[];
}

export function postmarkTags(mail: unknown, choice: TagChoice): readonly string[] {
  if (!choice.wantsAny) return [];
  const headers = listOf(at(mail, "Headers"));
  return tagsApart({
    subject: at(mail, "Subject"),
    text: at(mail, "TextBody"),
    html: at(mail, "HtmlBody"),
    header: (name) =>
      at(headers.find((header) => textOf(at(header, "Name")).toLowerCase() === name), "Value"),
    files: listOf(at(mail, "Attachments")).map((file) => {
      const content = choice.kinds.has("sha256") ? textOf(at(file, "Content")) : "";
      return {
        name: textOf(at(file, "Name")),
        bytes: content === "" ? undefined : Buffer.from(content, "base64"),
        type: at(file, "ContentType"),
        contentId: at(file, "ContentID"),
      };
    }),
  }, choice);
}

export function mailgunEventTags(event: unknown, choice: TagChoice): readonly string[] {
  if (!choice.wantsAny) return [];
  const subject = at(event, "message", "headers", "subject");
  const files = listOf(at(event, "message", "attachments"))
    .map((file) => ({ name: textOf(at(file, "filename")) }));
  return [...tagsApart({ subject, files }, choice), ...ownTags(at(event, "tags"))];
}

export async function mailgunRouteTags(
  form: FormData,
  choice: TagChoice,
): Promise<readonly string[]> {
  if (!choice.wantsAny) return [];
  const whole = form.get("body-mime");
  if (whole !== null) {
    return mailTags(typeof whole === "string" ? whole : await whole.bytes(), choice).tags;
  }
  const contentIds = Object.entries(jsonIn(form.get("content-id-map")) ?? {});
  const contentIdOf = (field: string) => contentIds.find(([, file]) => file === field)?.[0];
  // A route that stores the mail lists its attachments, and does not send them.
  const stored = listOf(jsonIn(form.get("attachments")))
    .map((file) => ({ name: textOf(at(file, "name")) }));
  return tagsApart({
    subject: form.get("subject"),
    text: form.get("body-plain"),
    html: form.get("body-html"),
    header: (name) => [...form].find(([field]) => field.toLowerCase() === name)?.[1],
    files: [...stored, ...await filesIn(form, contentIdOf, choice)],
  }, choice);
}

/** What SendGrid's Inbound Parse posts: the form, its bytes and their Content-Type. */
interface ParsedMail extends Pick<MailApart, "header"> {
  readonly form: FormData;
  readonly body: Uint8Array;
  readonly type: string;
}

export async function sendgridTags(
  { form, body, type, header }: ParsedMail,
  choice: TagChoice,
): Promise<readonly string[]> {
  if (!choice.wantsAny) return [];
  // Each field is in the mail's own charset, which a form's parser would spoil.
  const raw = await new Response(byteText(body), { headers: { "Content-Type": type } }).formData();
  const bytesIn = (field: string) => bytesOf(textOf(raw.get(field)));
  const whole = ["email", "rawEmail"].find((field) => form.has(field));
  if (whole !== undefined) return mailTags(bytesIn(whole), choice).tags;
  const [subject, text, html] = ["subject", "text", "html"].map((field) => {
    const decoder = decoderOf(textOf(at(jsonIn(form.get("charsets")), field)));
    return decoder ? decoder.decode(bytesIn(field)) + decoder.decode() : form.get(field);
  });
  const info = jsonIn(form.get("attachment-info"));
  const files = await filesIn(form, (field) => at(info, field, "content-id"), choice);
  return tagsApart({ subject, text, html, header, files }, choice);
}

function tagsApart({ header, files = [], ...texts }: MailApart, choice: TagChoice): string[] {
  const html = textOf(texts.html);
  const attachments = files.filter(({ type, contentId }) => {
    const id = textOf(contentId).replace(/^<|>$/g, "");
    return !(id !== "" && textOf(type).startsWith("image/") && html.includes(`cid:${id}`));
  });
  return contentTags({
    subject: decodedWords(textOf(texts.subject)),
    thread: header && threadOf((name) => textOf(header(name)).trim()),
    ...{ text: textOf(texts.text), html, attachments },
  }, choice);
}

async function filesIn(
  form: FormData,
  contentIdOf: (field: string) => unknown,
  choice: TagChoice,
): Promise<NonNullable<MailApart["files"]>> {
  const files = [];
  for (const [field, file] of wantsBody(choice) ? form : []) {
    if (typeof file === "string") continue;
    const [name, bytes] = [decodedWords(file.name), await file.bytes()];
    files.push({ name, bytes, type: file.type, contentId: contentIdOf(field) });
  }
  return files;
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** A field that is not JSON costs some tags, and never the message. */
function jsonIn(field: unknown): unknown {
  try {
    return JSON.parse(textOf(field));
  } catch {
    return undefined;
  }
}
