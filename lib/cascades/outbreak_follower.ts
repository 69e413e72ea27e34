import { type Edge, namedEdge } from "../edge.ts";
import type { TagMatcher } from "../tags/about.ts";
import { areSame, tagsOf } from "../tags/tag.ts";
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

// A copy of the consecutive edges that differ only in their recipient, since the caller may use its
// own objects again. They share the work on their tags. All have one shape, for speed.
interface KeptMessage {
  readonly from: string;
  readonly to: string;
  /** The recipients after the first, if there are any. */
  others: string[] | undefined;
  readonly time: number;
  readonly arrival: number;
  readonly id: Edge["id"];
  readonly tags: readonly string[];
}

interface KeptEdge {
  readonly message: KeptMessage;
  readonly to: string;
}

// Names are the tracker's vertices, so forgetting a tag frees its names too.
const NAMING: CascadeNaming<string, KeptEdge> = {
  indexOf: String,
  nameOf: (name) => name,
  edgeAt: ({ message: { from, time, arrival, id, tags }, to }) =>
    namedEdge(from, to, time, arrival, id?.toString(), tags),
};

/** Finds the outbreaks among a stream's edges. */
export class OutbreakFollower {
  readonly #finder: OutbreakFinder<string, string, KeptEdge, KeptMessage>;
  // The next to hand out is the last.
  #found: Outbreak[] = [];
  #now = -Infinity;
  // It may yet gain recipients, so the finder has not had it.
  #open: KeptMessage | undefined;
  #tags: readonly string[] = [];
  #lowerTags: readonly string[] = [];

  constructor(private readonly settings: Settings) {
    const isIgnored = (tag: string) => settings.ignore?.matches(tag) ?? false;
    this.#finder = new OutbreakFinder(settings, { feed, isIgnored });
  }

  push(edge: Edge): void {
    const { time, arrival = time, id } = edge;
    const tags = tagsOf(edge);
    if (tags.length === 0 || time < this.settings.since || arrival > this.settings.until) return;
    const from = String(edge.from);
    const to = String(edge.to);
    if (from === to) return;
    const open = this.#open;
    const hasSameTags = areSame(tags, this.#tags);
    if (hasSameTags && open?.from === from && open.time === time && open.id === id) {
      if (open.others === undefined) open.others = [to];
      else open.others.push(to);
      return;
    }
    this.#handOver();
    if (!hasSameTags) {
      this.#tags = tags.slice();
      this.#lowerTags = inLowerCase(this.#tags);
    }
    this.#open = { from, to, others: undefined, time, arrival, id, tags: this.#tags };
    this.#now = arrival;
  }

  close(): void {
    this.#handOver();
    let found: Outbreak[] | undefined;
    this.#finder.close((tag, cascade) => (found ??= []).push(this.#outbreakOf(tag, cascade)));
    if (found !== undefined) this.#found = found.concat(this.#found);
  }

  take(): Outbreak | undefined {
    return this.#found.pop();
  }

  #handOver(): void {
    const message = this.#open;
    if (message === undefined) return;
    this.#open = undefined;
    for (const tag of this.#lowerTags) this.#finder.push(tag, message);
  }

  #outbreakOf(tag: string, tracker: CascadeTracker<string, KeptEdge>): Outbreak {
    const row = { ...topicOf(tag, tracker, this.settings.within), arrival: this.#now };
    const value = () => new NamedCascade(tracker, NAMING);
    // Hidden, so that the row prints and compares as plain data.
    return Object.defineProperty(row, "cascade", { value }) as Outbreak;
  }
}

function feed(cascade: CascadeTracker<string, KeptEdge>, message: KeptMessage): void {
  const { from, to, others, time, arrival } = message;
  cascade.push(from, to, time, arrival, { message, to });
  if (others === undefined) return;
  for (const to of others) cascade.push(from, to, time, arrival, { message, to });
}

// The caller's own strings are found in a map faster than fresh copies, whose hashes are not known.
function inLowerCase(tags: readonly string[]): readonly string[] {
  const isLower = tags.every((tag) => tag === tag.toLowerCase());
  return isLower ? tags : tags.map((tag) => tag.toLowerCase());
}
