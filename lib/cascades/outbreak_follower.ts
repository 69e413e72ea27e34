import { type Edge, namedEdge } from "../edge.ts";
import type { TagMatcher } from "../tags/about.ts";
import { tagsOf } from "../tags/tag.ts";
import type { Paths } from "../tree/paths.ts";
import type { CascadeTracker } from "./cascade_tracker.ts";
import { type CascadeNaming, type Holder, NamedCascade } from "./named_cascade.ts";
import type { CascadeRules } from "./options.ts";
import { OutbreakFinder, type OutbreakRule } from "./outbreak_finder.ts";
import { type Topic, topicOf } from "./topic.ts";

/** A tag at the moment that it became an outbreak. The tag is in lower case. */
export interface Outbreak extends Topic {
  /** The arrival that made it one. */
  readonly arrival: number;
  /** Who had it by then, and the chain to each. */
  cascade(): Paths<Holder>;
}

type Settings = OutbreakRule & CascadeRules & { readonly ignore?: TagMatcher };

// A copy of an edge, since the caller may use its own object again. All have one shape, for speed.
interface KeptEdge {
  readonly from: string;
  readonly to: string;
  readonly time: number;
  readonly arrival: number;
  readonly id: Edge["id"];
  readonly tags: readonly string[];
}

// Names are the tracker's vertices, so forgetting a tag frees its names too.
const NAMING: CascadeNaming<string, KeptEdge> = {
  indexOf: String,
  nameOf: (name) => name,
  edgeAt: ({ from, to, time, arrival, id, tags }) =>
    namedEdge(from, to, time, arrival, id?.toString(), tags),
};

/** Finds the outbreaks among a stream's edges. */
export class OutbreakFollower {
  readonly #finder: OutbreakFinder<string, string, KeptEdge>;
  // The next to hand out is the last.
  #found: Outbreak[] = [];
  #now = -Infinity;
  // The edges of one message come together, and share the work on their tags.
  #tags: readonly string[] = [];
  #lowerTags: readonly string[] = [];

  constructor(private readonly settings: Settings) {
    this.#finder = new OutbreakFinder(settings, {
      feed: (cascade, edge) => cascade.push(edge.from, edge.to, edge.time, edge.arrival, edge),
      isIgnored: (tag) => settings.ignore?.matches(tag) ?? false,
    });
  }

  push(edge: Edge): void {
    const { time, arrival = time, id } = edge;
    const tags = tagsOf(edge);
    if (tags.length === 0 || time < this.settings.since || arrival > this.settings.until) return;
    const from = String(edge.from);
    const to = String(edge.to);
    if (from === to) return;
    if (tags.length !== this.#tags.length || tags.some((tag, i) => tag !== this.#tags[i])) {
      this.#tags = tags.slice();
      this.#lowerTags = tags.map((tag) => tag.toLowerCase());
    }
    const kept = { from, to, time, arrival, id, tags: this.#tags };
    this.#now = arrival;
    for (const tag of this.#lowerTags) this.#finder.push(tag, kept, from, arrival);
  }

  close(): void {
    let found: Outbreak[] | undefined;
    this.#finder.close((tag, cascade) => (found ??= []).push(this.#outbreakOf(tag, cascade)));
    if (found !== undefined) this.#found = found.concat(this.#found);
  }

  take(): Outbreak | undefined {
    return this.#found.pop();
  }

  #outbreakOf(tag: string, tracker: CascadeTracker<string, KeptEdge>): Outbreak {
    const row = { ...topicOf(tag, tracker, this.settings.within), arrival: this.#now };
    const value = () => new NamedCascade(tracker, NAMING);
    // Hidden, so that the row prints and compares as plain data.
    return Object.defineProperty(row, "cascade", { value }) as Outbreak;
  }
}
