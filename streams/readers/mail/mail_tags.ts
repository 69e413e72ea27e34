import type { TagChoice } from "../../values/tags/choice.ts";
import { contentTags, wantsText } from "../../values/tags/content.ts";
import { byteText } from "./byte_lines.ts";
import type { Head } from "./head.ts";
import type { Journal } from "./journal.ts";
import { MimeReader } from "./mime/mime_reader.ts";
import { decodedWords } from "./mime/parameters.ts";
import { Findings } from "./mime/parts.ts";
import { idsIn } from "./threads.ts";

/** Tags that are yet to pass `choice.keep`, and why some may be missing. */
export interface FoundTags {
  readonly tags: readonly string[];
  readonly problem?: string;
}

/** What a mail's body gave. */
export interface FoundInBody extends FoundTags {
  readonly journal?: Journal;
}

/** Whether the tags asked for include any that only a mail's body can give. */
export function wantsBody(choice: TagChoice): boolean {
  return wantsText(choice) || choice.kinds.has("file") || choice.kinds.has("sha256");
}

/** The id of a thread's first mail, as far as the headers that `get` gives by name tell. */
export function threadOf(get: (name: string) => string): string | undefined {
  return idsIn(get("references"))[0] ?? idsIn(get("in-reply-to"))[0] ?? idsIn(get("message-id"))[0];
}

/** The tags that a mail's headers give. */
export function headTags(head: Head, choice: TagChoice): string[] {
  if (!choice.wantsAny) return [];
  const subject = decodedWords(head.get("subject"));
  return contentTags({ subject, thread: threadOf((name) => head.get(name)) }, choice);
}

/** The tags of one whole mail, headers and body. */
export function mailTags(mail: Uint8Array | string, choice: TagChoice): FoundTags {
  if (!choice.wantsAny) return { tags: [] };
  const { found, head } = walked(mail, choice);
  const problem = wantsBody(choice) ? found.problem : undefined;
  return { tags: headTags(found.journal?.head ?? head!, choice).concat(found.tags), problem };
}

/** A reader that has been through one whole mail. */
export function walked(mail: Uint8Array | string, choice: TagChoice): MimeReader {
  const found = new Findings(choice);
  found.wasText = typeof mail === "string";
  const reader = new MimeReader(found);
  reader.add(byteText(mail));
  reader.end();
  return reader;
}
