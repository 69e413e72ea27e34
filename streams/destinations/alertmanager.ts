import type { Alert } from "../monitor/contract/alert.ts";
import type { AlertDestination } from "../monitor/contract/destination.ts";
import { post } from "./post.ts";
import { chainText, headline } from "./wording.ts";

// Alertmanager expects a condition that ends, but news cannot be unheard. An hour outlasts the
// usual grouping delays, and is over before the default `repeat_interval` would notify again.
const FIRING_MS = 3600 * 1000;

/** Posts to Alertmanager's API v2. `url` is where it serves, with or without the API's path. */
export function alertmanager(url: URL): AlertDestination {
  const endpoint = new URL(url);
  endpoint.pathname = url.pathname.replace(/(\/api\/v2\/alerts)?\/?$/, "/api/v2/alerts");
  return {
    name: "alertmanager",
    batch: { alerts: 64 },
    send: (alerts, signal) =>
      post(endpoint, { body: JSON.stringify(alerts.map(postable)), signal }),
  };
}

function postable(alert: Alert) {
  const { id, watch, rule, vertex } = alert;
  return {
    // Alertmanager takes alerts with equal labels for one, which is what a repeat needs.
    labels: { alertname: "Lightcone", watch, rule, vertex, id },
    annotations: { summary: headline(alert), description: chainText(alert) },
    // From when it is sent: an alert that has waited out an outage must not arrive resolved.
    startsAt: new Date().toISOString(),
    endsAt: new Date(Date.now() + FIRING_MS).toISOString(),
  };
}
