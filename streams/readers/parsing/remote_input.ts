import type { InputContext } from "./input_context.ts";

/**
 * How far the read of a remote input has come. Its edges have gone to the context.
 *
 * @internal
 */
export interface RemoteStep {
  /** What was fetched for this step. */
  readonly bytes?: readonly Uint8Array[];
  /** Plain JSON that names nobody. A read that is given it goes on after this step. */
  readonly checkpoint?: unknown;
  /** Whether the server has no more for now. */
  readonly isCaughtUp?: boolean;
  /** How many mails or rows gave no edge. */
  readonly skipped?: number;
  /** The cause and the remedy, if the server could not be read. */
  readonly trouble?: string;
}

/**
 * One connection to the server. It throws an `InputError` for what the operator must put right,
 * and any other error for an outage.
 *
 * @internal
 */
export type RemoteRead = (checkpoint: unknown, signal: AbortSignal) => AsyncIterable<RemoteStep>;

/**
 * Mail that is asked of a server. The entry `./connectors` makes such inputs.
 *
 * @internal
 */
export abstract class RemoteInput {
  /** What messages and metrics call it. It holds no login. */
  abstract readonly name: string;
  /** @internal What tells its checkpoint from that of any other input. */
  abstract readonly key: string;
  /** @internal Prepares a read into `context`, which may take many connections. */
  abstract readInto(context: InputContext): RemoteRead;
}
