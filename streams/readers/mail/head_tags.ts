import { decodeWords } from "../../deps/postal_mime.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { normalSubject } from "../../values/tags/subject.ts";
import type { Head } from "./head.ts";
import { idsIn } from "./threads.ts";

/** The tags that a mail's headers give. */
export function headTags(head: Head, { kinds }: TagChoice): string[] {
  const subject = kinds.has("subject") && normalSubject(decodeWords(head.get("subject")));
  const thread = kinds.has("thread") &&
    ["references", "in-reply-to", "message-id"].flatMap((name) => idsIn(head.get(name)))[0];
  return [
    ...subject ? [`subject:${subject}`] : [],
    ...thread ? [`thread:${thread.toLowerCase()}`] : [],
  ];
}
