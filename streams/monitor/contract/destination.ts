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
  send(alerts: readonly Alert[], signal: AbortSignal): Promise<void>;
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
    } = {},
  ) {
    super(message);
  }
}
