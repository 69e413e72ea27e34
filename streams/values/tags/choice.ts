import { show } from "../../../lib/edge.ts";
import { kindOf } from "../../../lib/tags/tag.ts";
import { InputError } from "../input_error.ts";
import { option, phrase } from "../wording.ts";
import { folded, LONGEST_TAG, oneLine, shortened } from "./text.ts";

/** A message keeps this many tags, those of the kinds that are listed first. */
export const MOST_TAGS = 100;

/** The kinds of tag. */
export const TAG_KINDS = ["subject", "thread", "own", "phrase", "sha256", "file", "link"] as const;

/**
 * A kind of tag. `own` stands for all that the readers do not make themselves.
 *
 * @internal
 */
export type TagKind = "subject" | "thread" | "file" | "sha256" | "link" | "phrase" | "own";

/**
 * Which tags messages are to have. By default they have none.
 *
 * @internal
 */
export interface TagOptions {
  /** `true` for all kinds, the users' own included, or a list of kinds. */
  readonly tags?: boolean | readonly TagKind[];
  /** Texts to look for. A message whose subject or text holds one gets it as a `phrase:` tag. */
  readonly phrases?: readonly string[];
}

/** The kind under which a tag is asked for. */
export function askedKindOf(tag: string): TagKind {
  const kind = kindOf(tag);
  return TAG_KINDS.find((known) => known === kind) ?? "own";
}

/** The tags that were asked for, and the limits on them. */
export class TagChoice {
  readonly kinds: ReadonlySet<TagKind>;
  /** The phrases to look for, folded. */
  readonly phrases: readonly string[];
  /** How many tags were cut short or left out for a limit. */
  overLimit = 0;

  /** Throws an `InputError` for options that make no sense. */
  constructor({ tags = false, phrases = [] }: TagOptions = {}) {
    this.phrases = checkPhrases(phrases);
    const kinds = new Set(checkKinds(tags));
    this.kinds = this.phrases.length > 0 ? kinds.add("phrase") : kinds;
  }

  get wantsAny(): boolean {
    return this.kinds.size > 0;
  }

  /** Those of a message's tags that were asked for, each once and within the limits, if any. */
  keep(tags: readonly string[]): string[] | undefined {
    if (tags.length === 0 || !this.wantsAny) return undefined;
    const distinct = new Map<string, string>();
    for (const tag of tags.map(oneLine)) {
      if (tag === "" || !this.kinds.has(askedKindOf(tag))) continue;
      if (tag.length > LONGEST_TAG) this.overLimit++;
      const short = shortened(tag);
      if (!distinct.has(short.toLowerCase())) distinct.set(short.toLowerCase(), short);
    }
    const kept = [...distinct.values()];
    if (kept.length <= MOST_TAGS) return kept.length === 0 ? undefined : kept;
    this.overLimit += kept.length - MOST_TAGS;
    const byKind = Map.groupBy(kept, askedKindOf);
    return TAG_KINDS.flatMap((kind) => byKind.get(kind) ?? []).slice(0, MOST_TAGS);
  }
}

function checkKinds(tags: NonNullable<TagOptions["tags"]>): readonly TagKind[] {
  if (typeof tags === "boolean") return tags ? TAG_KINDS : [];
  const wrong = Array.isArray(tags) ? tags.filter((kind) => !TAG_KINDS.includes(kind)) : [tags];
  if (wrong.length === 0) return tags;
  const kinds = TAG_KINDS.join(", ");
  throw new InputError(phrase`${option("tags")} takes a list from ${kinds}, got ${show(wrong[0])}`);
}

function checkPhrases(phrases: readonly string[]): string[] {
  const isWrong = (text: unknown) => typeof text !== "string" || folded(text) === "";
  const wrong = Array.isArray(phrases) ? phrases.filter(isWrong) : [phrases];
  if (wrong.length === 0) return [...new Set(phrases.map(folded))];
  throw new InputError(phrase`${option("phrases")} takes a list of texts, got ${show(wrong[0])}`);
}
