import type { Edge, EdgeInput } from "../edge.ts";
import type { Chains } from "./chains.ts";

/** Follows checked, chronological edges and finds results. An operator is a shell around one. */
export interface Follower<Result> {
  /** What its results' paths are read from, if they have any. */
  readonly chains?: Pick<Chains, "horizon" | "forget">;
  /** Takes an edge of the open instant. `original` is the caller's object, which may list others. */
  push(edge: Edge, original: EdgeInput): void;
  /** Closes the open instant, if there is one. */
  close(): void;
  /** The next result that has not been handed out. */
  take(): Result | undefined;
}
