import { refuseMisspelt } from "../../../lib/option_names.ts";
import { InputError, unlessRefused } from "../../values/input_error.ts";
import { isLoopback } from "../../values/loopback.ts";
import { parseDuration } from "../../values/time.ts";
import { variable } from "../secrets.ts";

/** The app that reads a tenant's trace. What is left out comes from `LIGHTCONE_MICROSOFT_…`. */
export interface Microsoft365Options {
  /** In place of `LIGHTCONE_MICROSOFT_CLIENT_ID`. */
  readonly clientId?: string;
  /** In place of `LIGHTCONE_MICROSOFT_CLIENT_SECRET`. */
  readonly clientSecret?: string;
  /** In place of `LIGHTCONE_MICROSOFT_LOGIN_URL`. */
  readonly loginUrl?: string;
  /** In place of `LIGHTCONE_MICROSOFT_GRAPH_URL`. */
  readonly graphUrl?: string;
}

/** Whose trace is read, how, and how often. */
export interface Tenant extends Required<Microsoft365Options> {
  readonly id: string;
  /** How far back a first read goes, in seconds. */
  readonly back: number;
  /** Seconds between two looks. */
  readonly every: number;
}

const MALFORMED = "a tenant's address must look like microsoft365://example.onmicrosoft.com, " +
  "perhaps with ?back=7d or ?every=5m";

/** Throws an `InputError` for an address or an app that cannot be right. */
export function tenantOf(address: string | URL, options: Microsoft365Options): Tenant {
  const names = ["clientId", "clientSecret", "loginUrl", "graphUrl"];
  refuseMisspelt(options, names, "Cannot read Microsoft 365");
  const url = URL.parse(address);
  if (url === null || !/^microsoft365:\/\/[\w.-]+\/?(?:\?|$)/.test(url.href)) {
    throw new InputError(MALFORMED);
  }
  const { back = "90d", every = "1m", ...others } = Object.fromEntries(url.searchParams);
  if (Object.keys(others).length > 0) throw new InputError(MALFORMED);
  return {
    id: url.hostname.toLowerCase(),
    back: secondsIn(back),
    every: secondsIn(every),
    clientId: required(options.clientId, "LIGHTCONE_MICROSOFT_CLIENT_ID"),
    clientSecret: required(options.clientSecret, "LIGHTCONE_MICROSOFT_CLIENT_SECRET"),
    loginUrl: origin(options.loginUrl, "LIGHTCONE_MICROSOFT_LOGIN_URL") ??
      "https://login.microsoftonline.com",
    graphUrl: origin(options.graphUrl, "LIGHTCONE_MICROSOFT_GRAPH_URL") ??
      "https://graph.microsoft.com",
  };
}

// Whoever types 7 and means days would otherwise read seven seconds.
function secondsIn(text: string): number {
  const seconds = /[a-z]$/i.test(text) ? unlessRefused(() => parseDuration(text)) : undefined;
  if (seconds !== undefined && seconds > 0) return seconds;
  throw new InputError(MALFORMED);
}

function required(given: string | undefined, name: string): string {
  const value = given || variable(name);
  if (value !== undefined) return value;
  throw new InputError(`Microsoft 365 needs an app's credentials; set ${name}`);
}

function origin(given: string | undefined, name: string): string | undefined {
  const text = given || variable(name);
  if (text === undefined) return undefined;
  const url = URL.parse(text);
  const isSafe = url?.protocol === "https:" ||
    (url?.protocol === "http:" && isLoopback(url.hostname));
  if (isSafe && url.href === `${url.origin}/`) return url.origin;
  throw new InputError(`${name} must be an origin with https://, or with http:// on loopback`);
}
