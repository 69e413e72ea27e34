import { show } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import type { AlertDestination } from "../monitor/contract/destination.ts";

/** How the HTTP app is set up. */
export interface AppOptions {
  /** What requests must send as `Authorization: Bearer …`. With no token, local ones get in. */
  readonly token?: string;
  /** A token that may only read: answers, streams, the export and the metrics. */
  readonly readToken?: string;
  /** A token that may only `POST /events`. */
  readonly ingestToken?: string;
  /** A token that may only read `/metrics`. */
  readonly metricsToken?: string;
  /** The address at which providers reach the app's root, with any prefix. Twilio signs it. */
  readonly publicUrl?: string;
  /** What proves each provider's webhooks. A provider without a secret has no route. */
  readonly secrets?: {
    /** The account's auth token, or the secret of a shared key. */
    readonly twilio?: string;
    /** The HTTP webhook signing key. */
    readonly mailgun?: string;
    /** The verification key, in base64 or PEM. Commas separate several. */
    readonly sendgrid?: string;
    /** The `user:password` in the webhook's address. */
    readonly postmark?: string;
  };
  /** Host names that `Host` and `Origin` may have beside loopback's, when there is no token. */
  readonly allowedHosts?: readonly string[];
  /** Where the monitor's alerts go, as `alertDestinations` makes them. */
  readonly destinations?: readonly AlertDestination[];
  /** Limits to raise or lower. */
  readonly limits?: {
    /** Bytes in a request's body, also once it is unzipped. Default 10 MiB. */
    readonly bodyBytes?: number;
    /** Bytes in a file that is posted as a stream, also once it is unzipped. Default 4 GiB. */
    readonly fileBytes?: number;
    /** Seconds within which each MiB of a body must come, or the rest of it. Default 30. */
    readonly bodySeconds?: number;
    /** Bytes held for all bodies and event streams. Default 128 MiB, or 4 times `bodyBytes`. */
    readonly bytesInFlight?: number;
    /** Event streams open at once. Default 1,000. */
    readonly streams?: number;
  };
  /** Milliseconds between an event stream's heartbeats. Default 15,000. */
  readonly heartbeatMs?: number;
  /** Whether to serve the dashboard. Default true. */
  readonly dashboard?: boolean;
}

type AppLimits = Required<NonNullable<AppOptions["limits"]>>;

/** The numbers of `AppOptions`, checked and with their defaults. */
export interface Settings extends AppLimits {
  readonly heartbeatMs: number;
}

export const DEFAULT_LIMITS: AppLimits = {
  bodyBytes: 10 << 20,
  streams: 1000,
  fileBytes: 4 * 2 ** 30,
  bodySeconds: 30,
  bytesInFlight: 128 << 20,
};

const OPTION_NAMES: readonly (keyof AppOptions)[] = [
  "token",
  "readToken",
  "ingestToken",
  "metricsToken",
  "publicUrl",
  "secrets",
  "allowedHosts",
  "destinations",
  "limits",
  "heartbeatMs",
  "dashboard",
];

// Timers take anything longer for 1 ms.
const LONGEST_TIMER = 2 ** 31 - 1;

export function settingsOf(options: AppOptions): Settings {
  refuseMisspelt(options, OPTION_NAMES, "Cannot create the app");
  const { limits = {}, heartbeatMs = 15_000 } = options;
  const stray = Object.keys(limits).find((name) => !Object.hasOwn(DEFAULT_LIMITS, name));
  if (stray !== undefined) {
    const known = Object.keys(DEFAULT_LIMITS).join(", ");
    throw new RangeError(`Cannot set the limit ${show(stray)}: the limits are ${known}`);
  }
  const given = Object.entries({ ...limits, heartbeatMs }).filter(([, n]) => n !== undefined);
  for (const [name, value] of given) {
    if (typeof value === "number" && value >= 1) continue;
    throw new RangeError(`Cannot set "${name}": it must be 1 or more, got ${show(value)}`);
  }
  const settings = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
  const { bodyBytes, bodySeconds, bytesInFlight } = settings;
  return {
    ...settings,
    bytesInFlight: limits.bytesInFlight ?? Math.max(bytesInFlight, 4 * bodyBytes),
    bodySeconds: Math.min(bodySeconds, Math.floor(LONGEST_TIMER / 1000)),
    heartbeatMs: Math.min(heartbeatMs, LONGEST_TIMER),
  };
}

/** Names a limit in a refusal. */
export function theLimit(name: keyof AppLimits, settings: Settings): string {
  return `the limit "${name}" (${settings[name]})`;
}
