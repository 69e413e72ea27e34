import type { EventLog } from "../log/event_log.ts";
import type { LiveLog } from "../log/live_log.ts";
import { CHUNK } from "../resources/pacing.ts";
import { forClient } from "../resources/reading.ts";

const MOST_SENDERS = 8;

/** The first and last arrival of the held events. Outliers are left out. */
export type Span = { readonly first: number; readonly last: number } | null;

/** What a monitor holds, for someone who has yet to choose a source. */
export interface Overview {
  /** It changes whenever the held events do. */
  readonly revision: number;
  readonly events: number;
  /** How many vertices the events mention. */
  readonly names: number;
  readonly span: Span;
  /** Whether events have come with tags, without which there are no topics. */
  readonly hasTags: boolean;
  /** Those who sent the most events, the busiest first. */
  readonly senders: readonly { readonly vertex: string; readonly sent: number }[];
}

const OVERVIEW = { most: 1, bytesOf: (_: Promise<Overview>) => 1024 };

export function spanOf(log: EventLog): Span {
  return log.size === 0 ? null : { first: log.arrivalAt(0), last: log.trafficEnd };
}

/** Counts what each vertex sent, in one pass over the held events for each revision. */
export function readOverview(log: LiveLog): Promise<Overview> {
  const { revision, erasures } = log.current;
  // It is short, and serves all viewers, so it goes on if the first of them leaves.
  const read = () => forClient(() => false, () => log.read(scan));
  return log.cache.get(OVERVIEW, `${revision} ${erasures}`, read);
}

function* scan(log: EventLog): Generator<void, Overview> {
  const { revision, size: events, edges: { length }, vertices } = log;
  const span = spanOf(log);
  const sent = new Int32Array(vertices.size);
  for (let serial = 0; serial < length; yield) {
    const { from } = log.edges;
    for (const end = Math.min(serial + CHUNK, length); serial < end; serial++) {
      if (log.holds(serial)) sent[from[serial]]++;
    }
  }
  let names = 0;
  const busiest: number[] = [];
  for (let index = 0; index < sent.length; index++) {
    if (index % CHUNK === 0) yield;
    if (log.eventsOf(index) > 0) names++;
    if (sent[index] <= (sent[busiest[MOST_SENDERS - 1]] ?? 0)) continue;
    busiest.push(index);
    busiest.sort((a, b) => sent[b] - sent[a]).splice(MOST_SENDERS);
  }
  const senders = busiest.map((index) => ({ vertex: vertices.nameOf(index), sent: sent[index] }));
  return { revision, events, names, span, hasTags: log.tags.size > 0, senders };
}
