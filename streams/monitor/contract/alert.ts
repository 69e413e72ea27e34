import type { Topic } from "../../../lib/cascades/topic.ts";
import type { NamedEdge } from "../../../lib/edge.ts";
import type { Page } from "./paging.ts";

/** That a watch met one of its alert rules, with the evidence. It is plain JSON. */
export interface Alert {
  /** The same however often, and from whichever node, this alert is sent. */
  readonly id: string;
  /** The watch. */
  readonly watch: string;
  /**
   * The kind of rule that was met. `limit` says that a rule has raised as many alerts as it may,
   * and `test` comes from `lightcone test-alert`.
   */
  readonly rule: "reaches" | "outside" | "count" | "forwarders" | "limit" | "test";
  /** For `reaches`, the pattern that the vertex matches. */
  readonly pattern?: string;
  /** For `count` and `forwarders`, the rule's number. For `limit`, the number of alerts raised. */
  readonly count?: number;
  /** For `forwarders`, the rule's span in seconds. */
  readonly within?: number;
  /** For `forwarders`, the tag that became an outbreak, in lower case. */
  readonly tag?: string;
  /** The first 20 of those who began it. */
  readonly origins?: readonly string[];
  /** The first 20 of those who passed it on, from the start of the burst. */
  readonly forwarders?: readonly string[];
  /** How far it had got when the alert was raised. */
  readonly spread?: Omit<Topic, "tag">;
  /** The rule's limit on hops, if it has one. */
  readonly maxHops?: number;
  /** Who was reached. For `count`, who made the number full; for `forwarders`, whom they told. */
  readonly vertex: string;
  /** When, in seconds, as far as was known when the alert was raised. */
  readonly arrival: number;
  /** How many edges the chain has. */
  readonly hops: number;
  /** The chain. Of one with over 100 edges, only the ends. Of the tags, only the subjects. */
  readonly path: readonly NamedEdge[];
  /** When the monitor raised it, in Unix seconds. */
  readonly raised: number;
  /** Whether someone has marked it as dealt with. Destinations are not told. */
  readonly handled?: boolean;
}

/** Which stored alerts to read. */
export interface AlertListOptions extends Page {
  /** Only those of this watch. */
  readonly watch?: string;
  /** Only those that are marked as handled, or with `false` only the open ones. */
  readonly handled?: boolean;
  /** With `false`, it does not wait for the alerts of the latest events to be raised. */
  readonly wait?: boolean;
}

/** A page of stored alerts, the last raised first. */
export interface AlertList {
  /** How many there are, on all pages. */
  readonly count: number;
  /** How many are not marked as handled, whatever `handled` asks for. */
  readonly open: number;
  /** The same for each watch that has any. */
  readonly openByWatch: Readonly<Record<string, number>>;
  /** This page. `delivery` says for each destination how far the alert has got. */
  readonly alerts: readonly (Alert & {
    /** For an outbreak: the same for all tags that one message made one. */
    readonly group?: string;
    readonly handled: boolean;
    readonly delivery: Readonly<Record<string, "waiting" | "retrying" | "sent">>;
  })[];
  /** The `cursor` of the next page, or `null` on the last. */
  readonly next: string | null;
}

/** Stands in the place of an erased name. */
export const ERASED = "[erased]";
