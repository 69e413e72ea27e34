import type { Alert } from "../monitor/contract/alert.ts";
import type { AlertDestination, DeliveryError, Member } from "../monitor/contract/destination.ts";
import { post } from "./post.ts";
import { detailText, headline } from "./wording.ts";

// Alertmanager expects a condition that ends, but news cannot be unheard. An hour outlasts the
// usual grouping delays, and is over before the default `repeat_interval` would notify again.
const FIRING_MS = 3600 * 1000;
// Its documentation expects a repeat every 30 seconds to 3 minutes.
const REPEAT_MS = 30_000;

/** Posts to API v2 of each Alertmanager in a cluster. An address may leave out the API's path. */
export function alertmanager(urls: readonly URL[]): AlertDestination {
  const members = urls.map((url, i) =>
    memberAt(url, urls.length === 1 ? "alertmanager" : `alertmanager ${i + 1} of ${urls.length}`)
  );
  return {
    name: "alertmanager",
    batch: { alerts: 64 },
    firing: { lastsMs: FIRING_MS, repeatMs: REPEAT_MS, members },
    // One member is enough to notify, and the repeats reach those that miss this.
    send: (...sending) =>
      Promise.any(members.map((member) => member.send(...sending)))
        .catch(({ errors }) => Promise.reject(mildest(errors))),
  };
}

// One member that asks for a long wait must not keep alerts from another that is back sooner.
function mildest(errors: DeliveryError[]): DeliveryError {
  return errors.toSorted((a, b) => (a.advice.waitMs ?? 0) - (b.advice.waitMs ?? 0))[0];
}

function memberAt(url: URL, name: string): Member {
  const endpoint = new URL(url);
  endpoint.pathname = url.pathname.replace(/(\/api\/v2\/alerts)?\/?$/, "/api/v2/alerts");
  return {
    name,
    send(alerts, signal, firedAt) {
      const body = JSON.stringify(alerts.map((alert, i) => postable(alert, firedAt?.[i])));
      return post(endpoint, { body, signal });
    },
  };
}

function postable(alert: Alert, firedAt = Date.now()) {
  const { id, watch, rule, vertex, tag } = alert;
  return {
    // Alertmanager takes alerts with equal labels for one, which is what a repeat needs.
    labels: { alertname: "Lightcone", watch, rule, vertex, id },
    annotations: { summary: headline(alert), description: detailText(alert), tag },
    // From when it is first sent: an alert that has waited out an outage must not arrive resolved.
    startsAt: new Date(firedAt).toISOString(),
    endsAt: new Date(firedAt + FIRING_MS).toISOString(),
  };
}
