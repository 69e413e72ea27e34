import { kindOf, valueOf } from "../../../lib/tags/tag.ts";
import { askedKindOf, type TagKind } from "./choice.ts";
import { isLink, normalLink } from "./links.ts";
import { normalSubject } from "./subject.ts";
import { folded, shortened } from "./text.ts";

const SEARCHED_KINDS: readonly TagKind[] = ["subject", "file", "link", "phrase", "own"];
// No user means these as kinds of tag, even where no space follows the colon.
const REPLIES = ["re", "fw", "fwd", "aw", "wg"];

/** A topic as someone typed or pasted it, treated as the readers treat subjects and links. */
export function normalAbout(typed: string): string {
  const text = folded(typed);
  if (isLink(text)) return shortened(normalLink(typed.trim()) ?? text);
  const kind = kindOf(text);
  if (kind === "subject") return shortened(`subject:${normalSubject(valueOf(text))}`);
  if (kind === "thread") return shortened(text.replace(/^thread:<(.*)>$/, "thread:$1"));
  if (kind === "link" && isLink(valueOf(text))) {
    return shortened(`link:${normalLink(valueOf(typed.trim())) ?? valueOf(text)}`);
  }
  if (kind !== undefined && !REPLIES.includes(kind)) return shortened(text);
  const subject = normalSubject(text);
  if (subject === "" || subject === text) return shortened(text);
  // What is left of "Re: case:42" is still a subject, and must not pass for a pattern.
  return shortened(kindOf(subject) === undefined ? subject : `subject:*${subject}*`);
}

/** The kinds of tag that a normal topic could match. */
export function kindsAbout(about: readonly string[]): TagKind[] {
  const kindsOf = (text: string) => kindOf(text) ? [askedKindOf(text)] : SEARCHED_KINDS;
  return [...new Set(about.flatMap(kindsOf))];
}
