import type { NamedEdge } from "../../../lib/edge.ts";

/** Plain JSON by key. A key is stored as a hash; a value is stored as it is, so it names nobody. */
export type Checkpoints = ReadonlyMap<string, unknown>;

/** Where live events come from. After a crash it is opened again, and may repeat messages. */
export interface Connector {
  /** The keys of the checkpoints that it resumes from. */
  readonly keys: readonly string[];
  /** Reads on from the last checkpoints that were stored, until the signal is aborted. */
  open(signal: AbortSignal, checkpoints: Checkpoints): AsyncIterable<Batch>;
}

/** What a connector yields. One with no messages may still move a checkpoint. */
export interface Batch {
  /** As a reader gives them: normal, and one for each recipient. */
  readonly messages: readonly NamedEdge[];
  /** Those that have moved. They hold once these messages, and all before them, are stored. */
  readonly checkpoints?: Checkpoints;
  /** Whether all that the input holds for now has been yielded. */
  readonly isCaughtUp?: boolean;
}
