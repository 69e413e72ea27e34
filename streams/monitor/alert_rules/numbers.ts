import { parseDuration } from "../../values/time.ts";
import { needs } from "../contract/monitor_error.ts";

export function wholeNumber(value: unknown, role: string): number {
  if (Number.isSafeInteger(value) && Number(value) >= 1) return Number(value);
  throw needs(role, "a whole number from 1", value);
}

/** A length of time in seconds, or nothing if it has no end. */
export function durationOf(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null || value === Infinity) return undefined;
  try {
    if (typeof value === "number" || typeof value === "string") return parseDuration(value);
  } catch {
    // The refusal below says the same, and names the option.
  }
  throw needs(`"${name}"`, 'seconds from 0, or a length such as "15m" or "1d"', value);
}
