import type { NamedEdge } from "../../../lib/edge.ts";
import { TagMatcher } from "../../../lib/tags/about.ts";
import { NO_TAGS, unmatched } from "../unmatched.ts";

// Enough to suggest a tag from; an endless stream must not fill the memory with them.
const MOST_TAGS = 100_000;

/** Notices whether a stream ever has a message about each text, or with no topic, any tag at all. */
export class TagCall {
  readonly #missing: Map<string, TagMatcher>;
  readonly #heard = new Set<string>();
  #lacksTags: boolean;

  constructor(private readonly about: readonly string[], needsTags = false) {
    this.#missing = new Map(about.map((text) => [text, new TagMatcher([text])]));
    this.#lacksTags = needsTags && about.length === 0;
  }

  /** Once all have turned up, this costs nothing. */
  hear(edges: readonly NamedEdge[]): void {
    for (const { tags = [] } of edges) {
      this.#lacksTags &&= tags.length === 0;
      for (const [text, topic] of this.#missing) {
        if (topic.matchesAny(tags)) this.#missing.delete(text);
      }
      if (!this.#lacksTags && this.#missing.size === 0) return this.#heard.clear();
      if (this.#heard.size < MOST_TAGS) tags.forEach((tag) => this.#heard.add(tag));
    }
  }

  /** Why there can be no answer, if that is so. */
  problem(): string | undefined {
    if (this.#lacksTags) return NO_TAGS;
    return this.#missing.size === this.about.length ? this.doubts()[0] : undefined;
  }

  /** A complaint for each text that has matched nothing. */
  doubts(): string[] {
    return [...this.#missing.keys()].map((text) => unmatched("--about", text, this.#heard));
  }
}
