import { show } from "../../../lib/edge.ts";
import { parseDuration } from "../../values/time.ts";
import type { MonitorOptions } from "../contract/requests.ts";

export interface RetentionPolicy {
  /** In seconds. With `Infinity`, only a horizon that the store reports is followed. */
  readonly period: number;
  /** Whether watches move with the horizon, so that nothing before it stays. */
  readonly isStrict: boolean;
}

export function policyOf(
  { retain, retainStrictly: isStrict = false }: MonitorOptions,
): RetentionPolicy {
  const action = 'Cannot start a monitor: "retainStrictly"';
  if (typeof isStrict !== "boolean") {
    throw new TypeError(`${action} must be true or false, got ${show(isStrict)}`);
  }
  if (isStrict && retain === undefined) throw new TypeError(`${action} needs "retain" too`);
  return { period: retain === undefined ? Infinity : parseDuration(retain), isStrict };
}
