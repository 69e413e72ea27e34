import type { Vertex } from "../../../lib/edge.ts";
import type { PathOptions, Source } from "../../../lib/rules.ts";
import type { AliasLists } from "../../values/aliases.ts";
import type { GroupLists } from "../../values/groups.ts";
import type { TagOptions } from "../../values/tags/choice.ts";
import type { TimeUnit } from "../../values/time.ts";
import type { AlertDestination } from "./destination.ts";
import type { Limits } from "./limits.ts";
import type { Page } from "./paging.ts";
import type { AlertRule, Store } from "./store.ts";

// What a monitor takes.

/** A `Date`, a written one, or seconds; a number from 1e11 is ms, from 1e14 µs, from 1e17 ns. */
export type Time = number | string | Date;

/** A message, as a monitor takes it. Every `Edge` is one. */
export interface Message {
  /** The sender. */
  readonly from: Vertex;
  /** One recipient or an array. `ingest` also splits text that lists several. */
  readonly to: Source;
  /** Further recipients: one, an array, or text that lists several. */
  readonly cc?: Source;
  /** Blind copies, which count as `cc` does. */
  readonly bcc?: Source;
  /** When it left. */
  readonly time: Time;
  /** When it arrived. Defaults to `time`. */
  readonly arrival?: Time;
  /** With the same id, sender and recipient, a message counts once. */
  readonly id?: string | number;
  /** A list of texts that say what it carries. They are kept only if the monitor keeps their kind. */
  readonly tags?: unknown;
  /** As text, it gives tags where those are kept. */
  readonly subject?: unknown;
  /** As text, it gives `link:` and `phrase:` tags where those are kept. It is never stored. */
  readonly text?: unknown;
}

/** The rules of a path, as a monitor takes them. */
export interface RuleSpec extends Omit<PathOptions, "since" | "until" | "maxWait" | "maxHops"> {
  /** Use only events that leave at or after this time. */
  readonly since?: Time;
  /** Use only events that arrive at or before this time. */
  readonly until?: Time;
  /** A vertex passes on at most this long after it heard: seconds, or a length such as `"1h"`. */
  readonly maxWait?: number | string;
}

/** What a watch follows. */
export interface WatchSpec extends RuleSpec {
  /** Where the chains begin. It may be left out with `about`, or with a rule `forwarders`. */
  readonly sources?: Source;
  /** When to raise an alert. Changing them keeps the watch's trees. */
  readonly alerts?: readonly AlertRule[];
  /** What people call it: any text of up to 200 characters. Changing it changes nothing else. */
  readonly title?: string;
}

/** When to save a watch. */
export interface WatchOptions {
  /**
   * Only if the stored watch still has this `version`. With `"*"`, only if there is one, and with
   * `null` only if there is none.
   */
  readonly ifVersion?: string | null;
}

/** How a monitor is set up. It keeps no tags unless `tags` or `phrases` asks for them. */
export interface MonitorOptions extends TagOptions {
  /** Where events and watches are kept. By default in memory only. The monitor closes it. */
  readonly store?: Store;
  /** How long to keep events: seconds, or a length such as `"90d"`. By default for ever. */
  readonly retain?: number | string;
  /** Keep no older event for a watch's sake. Watches then move on with the horizon. */
  readonly retainStrictly?: boolean;
  /** The country of national phone numbers, such as `"DK"`. */
  readonly region?: string;
  /** The zone of dates that name none. Default UTC. */
  readonly timezone?: string;
  /** People with several addresses and numbers, as in `{ ann: ["ann@example.com", "+12025550101"] }`. */
  readonly aliases?: AliasLists;
  /** Mailing lists and their members, as in `{ "sales@example.com": ["ann@example.com"] }`. */
  readonly groups?: GroupLists;
  /** Where alerts are sent. Make the list with `alertDestinations`. */
  readonly destinations?: readonly AlertDestination[];
  /** Let the subjects in an alert's chain go to the destinations. By default they are left out. */
  readonly alertSubjects?: boolean;
  /** Limits to raise or lower. */
  readonly limits?: Partial<Limits>;
}

/** How events are taken in. */
export interface IngestOptions {
  /** The unit of numeric times, where their size would mislead. */
  readonly timeUnit?: TimeUnit;
  /** Skip and count events older than what is retained, instead of refusing them all. */
  readonly skipExpired?: boolean;
}

/** How a stream of events is taken in. Events older than what is retained are skipped. */
export interface FeedOptions extends Pick<IngestOptions, "timeUnit"> {
  /**
   * The stream may be fed again from its start, as a file is after a restart. Events without an id
   * are then recognised by their content, and a store that is unavailable is waited for.
   */
  readonly resumable?: boolean;
}

/** Which arrivals to read. */
export interface SnapshotOptions extends Page {
  /** Count only what had arrived by this time. */
  readonly asOf?: Time;
  /** Count only chains of at most this many events. */
  readonly maxHops?: number;
  /** With `false`, the last finished answer comes at once, even if a repair is under way. */
  readonly wait?: boolean;
  /** List only the vertices whose names contain this, in any case. */
  readonly search?: string;
}

/** What to read about a vertex. `since` and `until` narrow its intervals and its fastest path. */
export interface VertexOptions
  extends Omit<SnapshotOptions, "search" | "wait">, Pick<RuleSpec, "since" | "until"> {}

/** Which gatekeepers to read. */
export interface GatekeepersOptions extends Page, Pick<SnapshotOptions, "asOf"> {
  /** Only this vertex's, as a chain meets them. */
  readonly vertex?: Vertex;
}

/** Someone who is known to have heard, perhaps with a time `by` which they had. */
export type Sighted = Vertex | { readonly vertex: Vertex; readonly by?: Time };

/** By which rules to look for origins, and which page of them to read. */
export interface OriginsOptions extends RuleSpec, Page {
  /** Count only chains of at most this many events. */
  readonly maxHops?: number;
}

/** Which events a cascade is made of, and which page of it to read. */
export interface HoldersOptions extends EventsOptions, Page {
  /** Only this holder, with the chain by which it came to them. */
  readonly vertex?: Vertex;
}

/** Which tags to list. */
export interface TopicListOptions extends EventsOptions, Page {
  /** List only the tags that match, as for `about`. */
  readonly search?: string | readonly string[];
  /** The span in which a burst is counted: seconds, or a length such as `"1h"`, the default. */
  readonly within?: number | string;
}

/** Which of the known names to list. */
export interface VerticesOptions extends Page {
  /** List only the names that contain this, in any case. */
  readonly search?: string;
}

/** Which of the held events to list. */
export interface EventsOptions extends Pick<RuleSpec, "since" | "until" | "about"> {}
