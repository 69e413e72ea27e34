import { TagMatcher } from "../../../lib/tags/about.ts";
import { valueOf } from "../../../lib/tags/tag.ts";

/** A topic, with what a search among stored texts needs. */
export class Topic extends TagMatcher {
  /** Every tag that matches holds one of these, in lower case. */
  readonly clues: readonly string[];

  constructor(about: readonly string[]) {
    super(about);
    const texts = about.map((text) => text.toLowerCase());
    this.clues = texts.filter((text) => !this.wholeTags.has(text)).map(clueOf);
  }
}

// A kind is a poor clue, since so many tags have it.
function clueOf(text: string): string {
  const parts = valueOf(text).split(/[\\*]/);
  return parts.reduce((a, b) => b.length > a.length ? b : a) || text.split(/[\\*]/)[0];
}
