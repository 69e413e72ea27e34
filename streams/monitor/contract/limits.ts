import { show } from "../../../lib/edge.ts";

/** What a monitor takes on at most. */
export interface Limits {
  /** Events in one request, each recipient counting as one. Default 10,000. */
  readonly eventsPerRequest: number;
  /** Events waiting to be stored. Default 1,000,000. */
  readonly queuedEvents: number;
  /** Characters in a vertex's name or a message's id. Default 1,000. */
  readonly idLength: number;
  /** Watches at one time. Default 10,000. */
  readonly watches: number;
  /** Sources and blocked vertices of one watch, together. Default 10,000. */
  readonly verticesPerWatch: number;
  /** Occurrences in one watch's trees, at about 50 bytes each. Default 20,000,000. */
  readonly occurrencesPerWatch: number;
  /** Occurrences in all watches. Default 50,000,000. */
  readonly occurrences: number;
  /** Alerts that one rule of a watch raises. Default 100,000. */
  readonly alertsPerRule: number;
  /** Seconds by which an event's arrival may be ahead of the clock. By default any number. */
  readonly secondsAhead: number;
  /** Bytes of memory for the whole process. By default, what its cgroup and the machine allow. */
  readonly memoryBytes: number;
}

const DEFAULTS: Limits = {
  eventsPerRequest: 10_000,
  queuedEvents: 1_000_000,
  idLength: 1_000,
  watches: 10_000,
  verticesPerWatch: 10_000,
  occurrencesPerWatch: 20_000_000,
  occurrences: 50_000_000,
  alertsPerRule: 100_000,
  secondsAhead: Infinity,
  memoryBytes: Infinity,
};

/** Checks the limits given and fills in the others. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      const known = Object.keys(DEFAULTS).join(", ");
      throw new RangeError(`Cannot set the limit ${show(name)}: the limits are ${known}`);
    }
    if (typeof value === "number" && value >= 1) continue;
    throw new RangeError(
      `Cannot set the limit "${name}": it must be 1 or more, got ${show(value)}`,
    );
  }
  return { ...DEFAULTS, ...Object.fromEntries(entries) };
}
