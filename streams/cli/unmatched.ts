import { kindOf } from "../../lib/tags/tag.ts";
import { quoted } from "../values/escape.ts";
import { NearestNames } from "../values/nearest_names.ts";
import { askedKindOf } from "../values/tags/choice.ts";
import { kindsAbout } from "../values/tags/typed_about.ts";

const WHERE_TAGS_ARE = "mail, SMS texts and tables with a subject or tags column have " +
  "tags, a Postfix log has none, and a database only if it was served with --tags";

export const NO_TAGS: string = `the input has no tags; ${WHERE_TAGS_ARE}`;

/** Says that no tag of the input matches a flag's text, and which were perhaps meant. */
export function unmatched(flag: string, text: string, tags: Iterable<string>): string {
  const kinds = kindsAbout([text]);
  const nearest = new NearestNames(text);
  for (const tag of tags) if (kinds.includes(askedKindOf(tag))) nearest.offer(tag);
  const problem = `${flag} ${quoted(text)} matches no message`;
  if (nearest.names.length > 0) {
    return `${problem}; the nearest tags are ${nearest.names.map(quoted).join(", ")}`;
  }
  const kind = kindOf(text);
  if (kind === "phrase") return `${problem}: no subject or text of the input holds that phrase`;
  return `${problem}: the input has no ${kind ? `${kind}: ` : ""}tags; ${WHERE_TAGS_ARE}`;
}
