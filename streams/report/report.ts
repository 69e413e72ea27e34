import type { Load } from "../monitor/contract/load.ts";
import type { GatekeeperSummary, SpreadSummary } from "../../lib/batch/spread_summary.ts";
import type { CascadeSummary } from "../../lib/cascades/summary.ts";
import type { Rules } from "../../lib/rules.ts";
import type { UnknownName } from "../monitor/contract/answers.ts";
import type { Extent } from "../monitor/questions/summary.ts";

/** A question, its answer and what that rests on: all that the page shows. */
export interface Report {
  readonly rules: Rules<string>;
  readonly spread: SpreadSummary;
  /** Absent under a hop limit, which gatekeepers cannot obey. */
  readonly gatekeepers?: GatekeeperSummary;
  /** Who had the news, if the question has a topic. */
  readonly cascade?: CascadeSummary;
  readonly extent: Extent;
  /** The zone in which dates are written. By default UTC. */
  readonly timezone?: string;
  readonly unknown: readonly UnknownName[];
  /** Whatever else makes the answer less than it seems. They stand above it. */
  readonly warnings: readonly string[];
  readonly basis: { readonly inputs: readonly InputDigest[] } | StoreState;
  /** What the readers assumed or left out. */
  readonly notices: readonly string[];
  readonly repeat: Repeat;
}

/** The bytes that were read from a file or a stream. */
export interface Digest {
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
}

/** A folder's `sha256` is that of its files' list, as `sha256sum` prints it. */
export interface InputDigest extends Digest {
  readonly files?: readonly Digest[];
}

export interface StoreState {
  readonly watch: string;
  readonly revision: number;
  /** When it was read, in Unix seconds. */
  readonly readAt: number;
  /** The files that it holds. */
  readonly loads: readonly Load[];
  /** How many events came in other ways. */
  readonly otherEvents: number;
}

/** How to get the same answer again. */
export interface Repeat {
  /** Each is a list of quoted pieces, such as a flag with its value, that no line break splits. */
  readonly commands: readonly (readonly string[])[];
  readonly remarks: readonly string[];
}
