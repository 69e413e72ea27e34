import { looksDated } from "../../values/clock.ts";

/** An event is an outlier if it is more seconds than this ahead of both clock and traffic. */
export const FAR_AHEAD = 24 * 3600;

// A message to many people is one instant, so a leap is confirmed by instants and not by events.
const INSTANTS_THAT_CONFIRM = 3;

/** Arrivals in ascending order. */
interface Arrivals {
  readonly size: number;
  readonly newest: number;
  arrivalAt(position: number): number;
  countBy(time: number): number;
}

/**
 * The latest arrival that is not an outlier, or `-Infinity`. It depends only on the events held and
 * the clock, and not on the order in which they came, so restarts and other nodes find the same.
 */
export function endOfTraffic(log: Arrivals): number {
  const plausible = Date.now() / 1000 + FAR_AHEAD;
  if (log.newest <= plausible) return log.newest;
  let count = log.countBy(plausible);
  // If a whole stream lies in the future, its times are not dates, and the clock says nothing.
  if (count === 0) return log.arrivalAt(0) < log.newest ? log.newest : -Infinity;
  // Traffic may run on past the clock, for as long as it has no long gap.
  for (;;) {
    const end = log.arrivalAt(count - 1);
    const further = log.countBy(end + FAR_AHEAD);
    if (further === count) return end;
    count = further;
  }
}

/**
 * The end of the traffic, or its last arrival before a leap that too little has followed. Times that
 * are not dates may leap as they like: programs step such a clock to have old events dropped.
 */
export function confirmedEnd(
  end: number,
  { leap, lastArrivalBy }: { leap: number; lastArrivalBy(time: number): number },
): number {
  let confirmed = end;
  for (let later = end, instants = 1; instants < INSTANTS_THAT_CONFIRM; instants++) {
    const earlier = lastArrivalBy(later - (Math.abs(later) * Number.EPSILON || Number.MIN_VALUE));
    if (earlier === -Infinity) break;
    if (later - earlier > leap && looksDated(earlier)) confirmed = earlier;
    later = earlier;
  }
  return confirmed;
}
