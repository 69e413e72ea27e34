import { ruleBeyondCascades } from "../../../lib/cascades/options.ts";
import { type AlertFlags, alertRulesFrom } from "../flags/alert_flags.ts";
import type { InputFlags } from "../flags/input_flags.ts";
import { type OutbreakFlags, outbreakRuleFrom } from "../flags/outbreak_flags.ts";
import { type QueryArguments, type QueryFlags, queryFrom } from "../flags/query_flags.ts";
import { withMessageAhead } from "../message_ahead.ts";
import { UsageError } from "../usage_error.ts";
import { DEMO_ALERTS, DEMO_SOURCE } from "./demo.ts";

/** The flags that make the watch `default`. */
export interface WatchFlags extends InputFlags, QueryFlags, AlertFlags, OutbreakFlags {
  readonly demo?: boolean;
}

/** The watch that the flags spell, with its alert rules among its `rules`. */
export async function watchedQuery(
  files: readonly string[],
  flags: WatchFlags,
): Promise<QueryArguments> {
  const outbreak = outbreakRuleFrom(flags);
  const followsNews = (flags.source ?? flags.about ?? flags.message) !== undefined;
  const isDemoWatch = flags.demo && !followsNews;
  const typed = queryFrom(isDemoWatch ? { ...flags, source: [DEMO_SOURCE] } : flags, {
    windowOnly: followsNews || outbreak !== undefined,
  });
  const query = await withMessageAhead(files, flags, typed);
  const ofNews = alertRulesFrom(flags, query);
  if (ofNews === undefined && flags.maxHops !== undefined) {
    throw new UsageError(
      "--max-hops holds the alerts of --reaches, --outside or --count; add one, or read the " +
        "watch with ?maxHops=",
    );
  }
  const alerts = [...ofNews ?? (isDemoWatch ? DEMO_ALERTS : []), ...outbreak ? [outbreak] : []];
  const rules = {
    ...query.rules,
    maxHops: Infinity,
    alerts: alerts.length > 0 ? alerts : undefined,
  };
  const idle = query.sources.length === 0 && ruleBeyondCascades(rules)?.cli[0];
  if (idle) throw new UsageError(`${idle} is a rule for the chains from a sender; add --source`);
  return { ...query, rules };
}
