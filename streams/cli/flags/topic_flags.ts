import { kindOf, valueOf } from "../../../lib/tags/tag.ts";
import type { TagKind } from "../../values/tags/choice.ts";
import { kindsAbout, normalAbout } from "../../values/tags/typed_about.ts";
import { UsageError } from "../usage_error.ts";
import type { InputFlags } from "./input_flags.ts";

/** The flags that name a topic, as typed. */
export interface TopicFlags {
  readonly about?: readonly string[];
  readonly message?: string;
}

/** Typed topics or patterns, treated as the readers treat tags. */
export function topicsFrom(typed: readonly string[], flag: string): string[] {
  const texts = [...new Set(typed.map(normalAbout))];
  if (texts.includes("")) throw new UsageError(`${flag} needs a text, got an empty one`);
  return texts;
}

/** The flags, asking the readers also for the tags that the topic needs and for subjects to show. */
export function withTopicTags<Flags extends InputFlags & TopicFlags>(flags: Flags): Flags {
  if (flags.about === undefined && flags.message === undefined) return flags;
  const about = topicsFrom(flags.about ?? [], "--about");
  const ofMessage: TagKind[] = flags.message === undefined ? [] : ["thread", "file", "sha256"];
  const phrases = about.filter((text) => kindOf(text) === "phrase" && !text.includes("*"));
  return {
    ...flags,
    tags: flags.tags === true ||
      [...flags.tags || [], "subject", ...kindsAbout(about), ...ofMessage],
    phrase: [...flags.phrase ?? [], ...phrases.map(valueOf).filter((text) => text !== "")],
  };
}

/** The flags, asking for every kind of tag unless they name some. */
export function withAllTags<Flags extends InputFlags>(flags: Flags): Flags {
  return { ...flags, tags: flags.tags ?? true };
}
