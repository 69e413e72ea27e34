import { NONE } from "../../../lib/collections/arrays.ts";
import type { Alert } from "../contract/alert.ts";
import type { EventLog } from "../log/event_log.ts";

/** The loads that an alert may rest on. A count rests on more than its chain, and so on all. */
export function loadsBehind({ path, hops, count }: Alert, log: EventLog): string[] {
  const { provenance } = log;
  if (!provenance.hasLoads) return [];
  const serials = path.map(({ from, to, time, arrival = time, id }) => {
    const key = id === undefined ? 0 : String(id);
    return log.serialOf({ from, to, time, arrival, key, isPlainId: true });
  });
  if (count !== undefined || hops > path.length || serials.includes(NONE)) return provenance.loads;
  return [...new Set(serials.flatMap((serial) => provenance.loadAt(serial) ?? []))];
}
