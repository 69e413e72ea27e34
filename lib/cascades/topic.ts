import type { CascadeTracker } from "./cascade_tracker.ts";

/** A tag, and the shape of its cascade. */
export interface Topic {
  /** The tag. */
  readonly tag: string;
  /** How many had it, origins included. */
  readonly holders: number;
  /** How many sent it before it had come to them. */
  readonly origins: number;
  /** How many others were the first to bring it to someone. */
  readonly forwarders: number;
  /** The highest generation: 1 for a newsletter, 2 once a reader has passed it on. */
  readonly generations: number;
  /** The most forwarders who passed it on in one span of `within`. */
  readonly burst: number;
}

export function topicOf<V, E>(tag: string, cascade: CascadeTracker<V, E>, within: number): Topic {
  const { holders, passings } = cascade;
  let [origins, generations] = [0, 0];
  for (const { generation } of holders) {
    if (generation === 0) origins++;
    generations = Math.max(generations, generation);
  }
  const [forwarders, burst] = [passings.size, passings.burst(within)];
  return { tag, holders: holders.length, origins, forwarders, generations, burst };
}

/** The order of topics: by burst, then forwarders, then holders, all falling, and then by tag. */
export function byBurst(a: Topic, b: Topic): number {
  return b.burst - a.burst || b.forwarders - a.forwarders || b.holders - a.holders ||
    (a.tag < b.tag ? -1 : 1);
}
