import type { Traceable } from "../../../lib/live/traced_rows.ts";
import type { Arrival } from "../../../lib/tree/rows.ts";
import { concatMap, defer, type Observable, take } from "../../deps/rxjs.ts";
import { type Reason, RuleMatcher } from "../../monitor/alert_rules/rule_matcher.ts";
import type { AlertRule } from "../../monitor/contract/store.ts";
import type { ReadOptions } from "../../readers/options.ts";
import { Aliases } from "../../values/aliases.ts";
import type { Traced } from "../answers.ts";

export interface Conditions {
  readonly targets: readonly string[];
  readonly alerts?: readonly AlertRule[];
  readonly reading: ReadOptions;
}

/** An arrival that was waited for. It says why only if there are alert rules. */
export type Hit = Traced<Arrival & Partial<Reason>>;

/** The arrivals that are targets or meet a rule. It completes once no other could. */
export function hitsAmong(
  arrivals: Observable<Arrival & Traceable>,
  { targets, alerts = [], reading }: Conditions,
): Observable<Hit> {
  const wanted = new Set(targets);
  const asTarget: Partial<Reason> = alerts.length === 0 ? {} : { rule: "reaches" };
  return defer(() => {
    const matcher = new RuleMatcher(alerts, {
      aliases: new Aliases(reading.aliases, reading.region),
    });
    return arrivals.pipe(concatMap((arrival) => {
      const { vertex, hops } = arrival;
      const met = matcher.reasonsFor(vertex, hops, Infinity);
      const reasons = wanted.has(vertex) ? [asTarget, ...met] : met;
      return reasons.map((reason) => ({ ...reason, ...arrival, path: arrival.path() }));
    }));
  }).pipe(take(alerts.reduce((sum, rule) => sum + mostHitsOf(rule), wanted.size)));
}

function mostHitsOf(rule: AlertRule): number {
  if ("count" in rule) return 1;
  const isExact = "reaches" in rule && !rule.reaches.some((pattern) => pattern.includes("*"));
  return isExact ? rule.reaches.length : Infinity;
}
