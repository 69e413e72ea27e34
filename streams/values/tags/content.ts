import { createHash } from "node:crypto";
import type { TagChoice } from "./choice.ts";
import { HtmlText } from "./html_text.ts";
import { normalSubject } from "./subject.ts";
import { folded } from "./text.ts";
import { TextScan } from "./text_scan.ts";

/** An attachment, by what is known of it. */
export interface Attachment {
  readonly name?: string;
  readonly bytes?: Uint8Array;
  /** In hex, where the bytes are not at hand. */
  readonly sha256?: string;
}

/** What a message carries, already decoded. */
export interface Content {
  readonly subject?: string;
  /** The id of its thread's first message, without angle brackets. */
  readonly thread?: string;
  readonly text?: string;
  readonly html?: string;
  readonly attachments?: readonly Attachment[];
}

/** Whether the tags asked for include any that come from a message's text. */
export function wantsText({ kinds, phrases }: TagChoice): boolean {
  return kinds.has("link") || phrases.length > 0;
}

/** The tags of a message whose parts are given apart, to be passed through `choice.keep`. */
export function contentTags(content: Content, choice: TagChoice): string[] {
  const { subject = "", thread = "", attachments = [] } = content;
  const { kinds } = choice;
  const tags: string[] = [];
  const add = (kind: string, value: string) => value !== "" && tags.push(`${kind}:${value}`);
  if (kinds.has("subject")) add("subject", normalSubject(subject));
  if (kinds.has("thread")) add("thread", folded(thread));
  for (const { name = "", bytes, sha256 = "" } of attachments) {
    // Some mailers give the file's whole path.
    if (kinds.has("file")) {
      add("file", folded(name.replace(/^(?:[a-z]:|\\|\.*\/)(?:.*[\\/])?/i, "")));
    }
    if (!kinds.has("sha256")) continue;
    add("sha256", bytes ? createHash("sha256").update(bytes).digest("hex") : folded(sha256));
  }
  return wantsText(choice) ? tags.concat(textTags(content, choice)) : tags;
}

function textTags({ subject = "", text = "", html }: Content, choice: TagChoice): string[] {
  const scan = new TextScan(choice);
  for (const plain of [subject, text]) {
    scan.add(plain);
    scan.end();
  }
  if (html) {
    const page = new HtmlText(scan);
    page.add(html);
    page.end();
    scan.end();
  }
  return scan.tags;
}
