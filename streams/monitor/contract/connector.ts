import type { NamedEdge } from "../../../lib/edge.ts";

/** Plain JSON by key. A key is stored as a hash; a value is stored as it is, so it names nobody. */
export type Checkpoints = ReadonlyMap<string, unknown>;

/** Where live events come from. After a crash it is opened again, and may repeat messages. */
export interface Connector {
  /** What the status, the metrics and the log call it. It holds no login. */
  readonly name: string;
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
  /** How many mails or rows gave no edge. */
  readonly skipped?: number;
  /** Why the input cannot be read for now, and the remedy. The connector goes on trying. */
  readonly trouble?: string;
}

/** How a live input is doing. */
export interface InputStatus {
  /** `files`, `stdin`, `stream NAME`, or an address without its login. */
  readonly name: string;
  /** Only while it is `live` does silence mean that nothing was sent. */
  readonly state: "loading" | "live" | "failing" | "ended";
  /** When it was last read or found to have nothing new, or `null` if it never was. */
  readonly lastSuccess: number | null;
  /** The cause and the remedy, once it is failing or has ended. */
  readonly trouble: string | null;
  /** Mails and rows from a server that gave no edge, and edges that the monitor refused. */
  readonly skipped: number;
}
