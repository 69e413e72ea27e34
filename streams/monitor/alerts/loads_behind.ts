import { NONE } from "../../../lib/collections/arrays.ts";
import type { Alert } from "../contract/alert.ts";
import type { EventLog } from "../log/event_log.ts";

/**
 * The loads that an alert may rest on. An outbreak rests on its tag's events. A count rests on more
 * than its chain, and so on all.
 */
export function loadsBehind({ path, hops, count, rule, tag }: Alert, log: EventLog): string[] {
  const { provenance } = log;
  if (!provenance.hasLoads) return [];
  const loadsOf = (serials: Iterable<number>) => [
    ...new Set(
      Iterator.from(serials).flatMap((serial) => [provenance.loadAt(serial) ?? []].flat()),
    ),
  ];
  const number = rule === "forwarders" && tag !== undefined ? log.tags.numberOf(tag) : NONE;
  if (number !== NONE) return loadsOf(log.tags.serialsOf(number));
  const serials = path.map(({ from, to, time, arrival = time, id }) => {
    const key = id === undefined ? 0 : String(id);
    return log.serialOf({ from, to, time, arrival, key, isPlainId: true });
  });
  if (count !== undefined || hops > path.length || serials.includes(NONE)) return provenance.loads;
  return loadsOf(serials);
}
