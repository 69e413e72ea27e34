import { show } from "../../../lib/edge.ts";
import { parseDuration } from "../../values/time.ts";
import type { MonitorOptions } from "../contract/requests.ts";
import { every } from "../resources/pacing.ts";

// `now` is the date in seconds. `elapsed` counts milliseconds, and never runs backwards.
const SYSTEM_CLOCK = {
  now: (): number => Date.now() / 1000,
  elapsed: (): number => performance.now(),
  every,
};
/** Where retention gets the time from. Tests pass in their own, as the option `retentionClock`. */
type RetentionClock = typeof SYSTEM_CLOCK;

export interface RetentionPolicy {
  readonly clock: RetentionClock;
  /** In seconds. With `Infinity`, only a horizon that the store reports is followed. */
  readonly period: number;
  /** Whether watches move with the horizon, so that nothing before it stays. */
  readonly isStrict: boolean;
}

export function policyOf(
  options: MonitorOptions & { retentionClock?: RetentionClock },
): RetentionPolicy {
  const { retain, retainStrictly: isStrict = false, retentionClock = SYSTEM_CLOCK } = options;
  const action = 'Cannot start a monitor: "retainStrictly"';
  if (typeof isStrict !== "boolean") {
    throw new TypeError(`${action} must be true or false, got ${show(isStrict)}`);
  }
  if (isStrict && retain === undefined) throw new TypeError(`${action} needs "retain" too`);
  const period = retain === undefined ? Infinity : parseDuration(retain);
  return { period, isStrict, clock: retentionClock };
}
