import type { Alert } from "./alert.ts";

/** Where a monitor sends alerts. `alertDestinations` makes them. */
export interface AlertDestination {
  /** Its name in delivery states, metrics and logs. */
  readonly name: string;
  /** @internal The most that one `send` takes. A single alert may have more bytes. */
  readonly batch: { readonly alerts: number; readonly bytes?: number };
  /** @internal The least time between two sends. */
  readonly pauseMs?: number;
  /** @internal Resolves once the receiver has taken them all. */
  send(alerts: readonly Alert[], signal: AbortSignal, firedAt?: readonly number[]): Promise<void>;
  /** @internal Set if it forgets alerts that are not sent to each member for as long as they fire. */
  readonly firing?: {
    readonly lastsMs: number;
    readonly repeatMs: number;
    readonly members: readonly Member[];
  };
  /** @internal What is amiss in its settings, though it can work. */
  readonly warning?: string;
}

/** One server of a destination's cluster. */
export interface Member {
  readonly name: string;
  /** `firedAt` says when each alert began to fire, in Unix milliseconds. It is now by default. */
  send(alerts: readonly Alert[], signal: AbortSignal, firedAt?: readonly number[]): Promise<void>;
}

/** A send that failed. Its message is safe to log: it holds no address, secret or name. */
export class DeliveryError extends Error {
  override readonly name = "DeliveryError";

  constructor(
    message: string,
    readonly advice: {
      /** How long the receiver asked to be left alone. */
      readonly waitMs?: number;
      /** Whether it may object to these very alerts, and take others. */
      readonly blamesContent?: boolean;
      /** Whether the same request will fail until somebody changes something. */
      readonly isPermanent?: boolean;
    } = {},
  ) {
    super(message);
  }
}

/** Any other error may quote a secret, so its words are left out. */
export function asDeliveryError(error: unknown): DeliveryError {
  return error instanceof DeliveryError
    ? error
    : new DeliveryError("it failed for an unknown reason");
}
