import type { NamedEdge } from "../../../lib/edge.ts";
import { TagMatcher } from "../../../lib/tags/about.ts";
import { NO_TAGS, unmatched } from "../unmatched.ts";

// Enough to suggest a tag from; an endless stream must not fill the memory with them.
const MOST_TAGS = 100_000;

/** Notices whether a stream ever has a message about a topic, or with no topic, any tag at all. */
export class TagCall {
  readonly #topic: TagMatcher | undefined;
  readonly #heard = new Set<string>();
  #isMissing: boolean;

  constructor(private readonly about: readonly string[], needsTags = false) {
    this.#topic = about.length > 0 ? new TagMatcher(about) : undefined;
    this.#isMissing = needsTags || about.length > 0;
  }

  /** Once one has turned up, this costs nothing. */
  hear(edges: readonly NamedEdge[]): void {
    for (const { tags = [] } of edges) {
      this.#isMissing &&= !(this.#topic?.matchesAny(tags) ?? tags.length > 0);
      if (!this.#isMissing) return this.#heard.clear();
      if (this.#heard.size < MOST_TAGS) tags.forEach((tag) => this.#heard.add(tag));
    }
  }

  problem(): string | undefined {
    if (!this.#isMissing) return undefined;
    return this.#topic === undefined ? NO_TAGS : unmatched("--about", this.about[0], this.#heard);
  }
}
