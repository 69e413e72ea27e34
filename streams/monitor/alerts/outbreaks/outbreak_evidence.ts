import type { CascadeTracker } from "../../../../lib/cascades/cascade_tracker.ts";
import type { FirstEdge } from "../../../../lib/cascades/holding.ts";
import { topicOf } from "../../../../lib/cascades/topic.ts";
import type { OutbreakRule } from "../../alert_rules/outbreak_rules.ts";
import type { Alert } from "../../contract/alert.ts";
import type { EventLog } from "../../log/event_log.ts";
import { evidenceAlong } from "../evidence.ts";

const MOST_NAMES = 20;

/** What an alert says of an outbreak. Its chain ends with the message that made the burst full. */
export function outbreakEvidence(
  { log, tag, cascade }: { log: EventLog; tag: string; cascade: CascadeTracker },
  { forwarders: count, within }: OutbreakRule,
): Omit<Alert, "id" | "watch" | "rule" | "raised"> {
  const passings = passingsIn(cascade);
  const start = passings.findIndex(({ time }, i) => passings[i + count - 1]?.time <= time + within);
  const last = passings[start + count - 1];
  const origins = cascade.holders.filter(({ generation }) => generation === 0);
  const forwarders = passings.slice(start).map(({ sender }) => sender);
  const names = (holders: readonly { vertex: number }[]) =>
    holders.slice(0, MOST_NAMES).map(({ vertex }) => log.vertices.nameOf(vertex));
  const { tag: _, ...spread } = topicOf(tag, cascade, within);
  return {
    ...{ count, within, tag, origins: names(origins), forwarders: names(forwarders), spread },
    ...evidenceAlong(log, [...cascade.path(last.sender.vertex)!, last.edge]),
  };
}

// The edge by which each forwarder first passed it on, the earliest first.
function passingsIn({ holders }: CascadeTracker): FirstEdge<number, number>[] {
  const bySender = new Map<number, FirstEdge<number, number>>();
  for (const holder of holders) {
    for (const edge of holder.generation > 0 ? holder.firstEdges() : []) {
      const { vertex, passedOn } = edge.sender;
      if (edge.time === passedOn && !bySender.has(vertex)) bySender.set(vertex, edge);
    }
  }
  return [...bySender.values()].sort((a, b) => a.time - b.time || a.edge - b.edge);
}
