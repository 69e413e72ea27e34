import type { Edge } from "../edge.ts";

/** Follows checked, chronological edges and finds results. An operator is a shell around one. */
export interface Follower<Result> {
  /** Takes an edge of the open instant. */
  push(edge: Edge): void;
  /** Closes the open instant, if there is one. */
  close(): void;
  /** The next result that has not been handed out. */
  take(): Result | undefined;
}
