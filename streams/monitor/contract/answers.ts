import type { NamedEdge } from "../../../lib/edge.ts";
import type { Gatekeeper } from "../../../lib/batch/gatekeepers/gatekeepers.ts";
import type { CommonOrigin } from "../../../lib/batch/origins/origin_tally.ts";
import type { Departure } from "../../../lib/batch/origins/origins.ts";
import type { Holder } from "../../../lib/cascades/named_cascade.ts";
import type { Topic } from "../../../lib/cascades/topic.ts";
import type { Arrival, Interval } from "../../../lib/tree/rows.ts";
import type { InputStatus } from "./connector.ts";
import type { StoredWatch } from "./store.ts";

// What a monitor answers. All of it is plain JSON, with times in seconds.

/** A watch and its rules. */
export interface WatchInfo extends Omit<StoredWatch, "topic"> {
  /** Its name. */
  readonly id: string;
  /** It changes with the watch's rules, alerts and title. */
  readonly version: string;
}

/** A watch that has just been saved. */
export interface SavedWatch extends WatchInfo {
  /** Whether its id is new. */
  readonly created: boolean;
  /** Present if a name in it looks like a slip. Each says what was probably meant. */
  readonly warnings?: readonly string[];
}

/** Says that a watch ran into a limit, and how far it got. */
export interface Halt {
  /** The answer is exact for all that arrives before this time, and has nothing later. */
  readonly at: number;
  /** Which limit, and what to do. */
  readonly reason: string;
}

/** A name in a question that no event has mentioned, or a topic that none is about. It is perhaps misspelt. */
export interface UnknownName {
  /** The name or the topic, normalised. */
  readonly vertex: string;
  /** What it was given as. */
  readonly role: "source" | "blocked" | "target" | "about";
  /** Up to three known names or tags that are like it. Only the first five get any. */
  readonly nearest: readonly string[];
}

/** What all answers about a watch begin with. */
export interface WatchAnswer {
  /** The watch. */
  readonly id: string;
  /** The state of the log that it reflects. It rises with every write of events. */
  readonly revision: number;
  /** Present if the watch ran into a limit. */
  readonly halted?: Halt;
  /** Present if older events had been dropped when the watch was made: it starts here. */
  readonly horizon?: number;
  /** Present if events before this time that it needs are gone: it rests on the held ones only. */
  readonly heldOnlyBefore?: number;
  /** Present if some of its sources, blocked vertices or topics match no event. Changes omit it. */
  readonly unknown?: readonly UnknownName[];
}

/** A page of a watch's foremost arrivals, earliest first. */
export interface Snapshot extends WatchAnswer {
  /** How many vertices are reached, on all pages. */
  readonly reached: number;
  /** This page. */
  readonly arrivals: readonly Arrival[];
  /**
   * Present on a first page if some had the watch's topic though no chain explains how. That points
   * to a list, a blind copy or a missing mailbox. `holders` are the first 100. Streams omit it.
   */
  readonly unexplained?: { readonly count: number; readonly holders: readonly Holder[] };
  /** Present on a first page if the watch follows a cascade: those who began it, likewise. */
  readonly origins?: { readonly count: number; readonly holders: readonly Holder[] };
  /** Present if a repair was not waited for, so that later events than `revision` are missing. */
  readonly repairing?: true;
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

/** How a watch reaches one vertex. */
export interface VertexReport extends WatchAnswer {
  /** The vertex. */
  readonly vertex: string;
  /** Its foremost arrival. */
  readonly arrival: number;
  /** A page of its DFS-v2 intervals, by end. Under `maxHops` it is empty. */
  readonly intervals: readonly Omit<Interval, "vertex">[];
  /** Its best chains. `fastest` is `null` when none fits the window, and under `maxHops`. */
  readonly paths: {
    readonly foremost: readonly NamedEdge[];
    readonly fastest: readonly NamedEdge[] | null;
    readonly shortest: readonly NamedEdge[];
  };
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

/** A page of those who could have reached a vertex, the latest departure first. */
export interface OriginsReport {
  /** The vertex that they could have reached. */
  readonly vertex: string;
  /** The state of the log that it reflects. */
  readonly revision: number;
  /** Present if retention has dropped older events: the search starts here. */
  readonly horizon?: number;
  /** Present if no event is about some of the topics. */
  readonly unknown?: readonly UnknownName[];
  /** How many there are, on all pages. */
  readonly count: number;
  /** This page. */
  readonly origins: readonly Departure[];
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

/** A page of those whom a watch's chains have to go through. */
export interface GatekeepersReport extends WatchAnswer {
  /** Present if only this vertex's gatekeepers were asked for. */
  readonly vertex?: string;
  /** How many vertices are reached. */
  readonly reached: number;
  /** How many gatekeepers there are, on all pages. */
  readonly count: number;
  /** This page: the largest `cutOff` first, or for one vertex as a chain meets them. */
  readonly gatekeepers: readonly Gatekeeper[];
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

/** A page of those who could have told some people: most `reaches` first, then latest departure. */
export interface CommonOriginsReport extends Omit<OriginsReport, "vertex" | "origins"> {
  /** How many distinct targets were named. */
  readonly targets: number;
  /** Present if some targets, blocked vertices or topics match no event. */
  readonly unknown?: readonly UnknownName[];
  /** This page. `departure` is `null` if unbounded; `paths` has a chain to each other target. */
  readonly origins: readonly (Omit<CommonOrigin, "departure"> & {
    readonly departure: number | null;
    readonly paths: readonly (readonly NamedEdge[])[];
  })[];
}

/** A page of those who had the news, by arrival. */
export interface CascadeReport extends Omit<OriginsReport, "vertex" | "origins"> {
  /** This page. */
  readonly holders: readonly Holder[];
  /** If one vertex was asked for, the chain to it from an origin. */
  readonly path?: readonly NamedEdge[];
}

/** A page of the held tags, the largest burst first. */
export interface TopicList extends Omit<OriginsReport, "vertex" | "origins"> {
  /** This page. */
  readonly topics: readonly Topic[];
}

/** What new events did to a watch's arrivals. */
export interface Change extends WatchAnswer {
  /** How many vertices are reached now. */
  readonly reached: number;
  /** The arrivals that are new, and those that replace an earlier answer, marked `corrected`. */
  readonly arrivals: readonly (Arrival & { readonly corrected: boolean })[];
  /** Whether it rewrites the past: an arrival is corrected or gone, or precedes one told before. */
  readonly correction: boolean;
}

/** One message of a watch's stream. A snapshot replaces all that came before it. */
export type Update =
  | { readonly event: "snapshot"; readonly id: string; readonly data: Snapshot }
  | { readonly event: "change"; readonly id: string; readonly data: Change }
  | { readonly event: "removed"; readonly id?: undefined; readonly data: { readonly id: string } };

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
  /** How each live input is doing. Left out while there is none. */
  readonly inputs?: readonly InputStatus[];
}
