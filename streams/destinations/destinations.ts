import { refuseMisspelt } from "../../lib/option_names.ts";
import type { AlertDestination } from "../monitor/contract/destination.ts";
import { alertmanager } from "./alertmanager.ts";
import { addressesFrom, addressFrom } from "./post.ts";
import { slack } from "./slack.ts";
import { webhook } from "./webhook.ts";

/** Where alerts go. Each address may hold a `user:password@` for basic authentication. */
export interface DestinationOptions {
  /** An address that takes JSON, signed as Standard Webhooks does. It needs `secret`. */
  readonly webhook?: string;
  /** The webhook's key: `whsec_` and base64. While you change it, give both, with a space. */
  readonly secret?: string;
  /** The address of a Slack incoming webhook. */
  readonly slack?: string;
  /** Alertmanager's address, such as `http://localhost:9093`, or each member's, with spaces. */
  readonly alertmanager?: string;
}

const OPTIONS = ["webhook", "secret", "slack", "alertmanager"] as const;

/**
 * Checks addresses and makes them destinations, for the option `destinations` of a `Monitor` or of
 * `createApp`.
 *
 * ```ts
 * import { alertDestinations, Monitor } from "./mod.ts";
 *
 * const destinations = alertDestinations({ slack: Deno.env.get("SLACK_URL") });
 * await using monitor = new Monitor({ destinations });
 * await monitor.watch("leak", { sources: "ann", alerts: [{ reaches: ["*@press.example"] }] });
 * ```
 */
export function alertDestinations(options: DestinationOptions): AlertDestination[] {
  refuseMisspelt(options, OPTIONS, "Cannot send alerts");
  return destinationsOf(options, (option) => `"${option}"`);
}

/** The destinations that the `LIGHTCONE_ALERT_…` variables name. An empty one is not set. */
export function destinationsFromEnvironment(
  get: (name: string) => string | undefined,
): AlertDestination[] {
  const variableOf = (option: string) => `LIGHTCONE_ALERT_${option.toUpperCase()}`;
  const values = OPTIONS.map((option) => [option, get(variableOf(option))?.trim() || undefined]);
  return destinationsOf(Object.fromEntries(values), variableOf);
}

function destinationsOf(
  options: DestinationOptions,
  nameOf: (option: string) => string,
): AlertDestination[] {
  const urlOf = (option: "webhook" | "slack") => addressFrom(options[option]!, nameOf(option));
  const destinations: AlertDestination[] = [];
  if (options.webhook !== undefined) {
    destinations.push(webhook(urlOf("webhook"), options.secret, nameOf("secret")));
  }
  if (options.slack !== undefined) destinations.push(slack(urlOf("slack")));
  if (options.alertmanager !== undefined) {
    destinations.push(alertmanager(addressesFrom(options.alertmanager, nameOf("alertmanager"))));
  }
  return destinations;
}
