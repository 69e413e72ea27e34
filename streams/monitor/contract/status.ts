/** A monitor's vital signs. The totals count from its start, leaving out what it read back. */
export interface Status
  extends Record<"accepted" | "duplicates" | "late" | "expired" | "erased", number> {
  /** What keeps it from taking events, or `null` when nothing does. */
  readonly trouble: string | null;
  /** The state of the log. */
  readonly revision: number;
  /** Events held. */
  readonly events: number;
  /** The latest arrival that is not an outlier, or `null` without one. */
  readonly newest: number | null;
  /** Held events that are over a day ahead of both the clock and the other traffic. */
  readonly outliers: number;
  /** Held events that are older than the period of retention. */
  readonly pastHorizon: number;
  /** Events waiting to be stored. */
  readonly queued: number;
  /** Watches. */
  readonly watches: number;
  /** Watches that ran into a limit. */
  readonly halted: number;
  /** Occurrences in all watches' trees. */
  readonly occurrences: number;
  /** Seconds for which the slowest watch has been behind the log. */
  readonly lag: number;
  /** The share in use, from 0 to 1, of whichever memory is nearest its end. */
  readonly memory: number;
  /** Messages in a NATS stream that were skipped as malformed. Left out with other stores. */
  readonly malformed?: number;
}
