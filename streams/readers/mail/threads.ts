import { detached, RecentMap } from "../../values/recent_map.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { REMEMBERED_MESSAGES } from "../parsing/limits.ts";
import type { Head } from "./head.ts";

export interface Reply {
  readonly author: string;
  readonly time: number;
  readonly id: string | undefined;
  readonly tags: readonly string[] | undefined;
  /** The input it was found in. */
  readonly context: InputContext;
}

/** A reply whose parent has not come yet. It may wait under several ids. */
interface Orphan extends Reply {
  isLinked: boolean;
}

const ORPHANED = "answering a message that is not here";
const MOST_CANDIDATES = 4;

/** The message ids in a header. They should be in angle brackets, and may lack them. */
export function idsIn(header: string): string[] {
  if (header === "") return [];
  if (/^<[^<>\s]+>$/.test(header)) return [header.slice(1, -1)];
  const ids = [...header.matchAll(/<([^<>]+)>/g)].map((match) => match[1].replace(/\s/g, ""));
  if (ids.length > 0) return ids;
  if (/^[^\s<>]+$/.test(header)) return [header];
  return header.split(/[\s,;()]+/).filter((word) => /^[^@<>]+@[^@<>]+$/.test(word));
}

/**
 * The ids that may be of the message that this one answers, likeliest first. In-Reply-To can hold
 * prose, where an address looks like an id: `Message from Ann <ann@example.com> of Tue <1@…>`.
 */
export function parentsOf(head: Head): string[] {
  const named = idsIn(head.get("in-reply-to")).slice(0, MOST_CANDIDATES);
  const last = idsIn(head.get("references")).at(-1);
  if (last === undefined || named.includes(last)) return named;
  // Some mailers leave the parent out of References, whose last id is then a grandparent's.
  const isOnlyAnId = /^<[^<>]+>(?: ?\([^()]*\))?$/.test(head.get("in-reply-to"));
  return isOnlyAnId ? named : [...named, last];
}

/** Links replies to the messages they answer, in whichever order and file the two come. */
export class Threads {
  readonly #authors: RecentMap<string>;
  readonly #waiting: RecentMap<Orphan[]>;

  constructor(remembered: number = REMEMBERED_MESSAGES) {
    this.#authors = new RecentMap(remembered);
    this.#waiting = new RecentMap(remembered);
  }

  /** Notes who wrote a message, and emits the replies that came before it. */
  remember(id: string, author: string): void {
    this.#authors.set(id, detached(author));
    for (const orphan of this.#waiting.get(id) ?? []) {
      if (orphan.isLinked) continue;
      orphan.isLinked = true;
      orphan.context.skip(ORPHANED, -1);
      emit(author, orphan);
    }
    this.#waiting.delete(id);
  }

  /** Emits one edge, from the author of the first of `parents` to have been seen. */
  link(parents: readonly string[], reply: Reply): void {
    for (const parent of parents) {
      const author = this.#authors.get(parent);
      if (author !== undefined) return emit(author, reply);
    }
    const { author, id } = reply;
    const orphan = { ...reply, author: detached(author), id: id && detached(id), isLinked: false };
    for (const parent of parents) {
      const orphans = this.#waiting.get(parent) ?? [];
      orphans.push(orphan);
      this.#waiting.set(parent, orphans);
    }
    reply.context.skip(ORPHANED);
  }
}

/** A reply shows that its author had read the message by then. */
function emit(from: string, { author, time, id, tags, context }: Reply): void {
  context.emit({ from, to: [author], time, id, tags }, id && `reply\n${id}\n${time}`);
}
