import { DEFAULT_WITHIN } from "../../../lib/cascades/options.ts";
import { checkAbout } from "../../../lib/tags/about.ts";
import { normalAbout } from "../../values/tags/typed_about.ts";
import { checked, needs } from "../contract/monitor_error.ts";
import type { AlertRule, StoredWatch } from "../contract/store.ts";
import { durationOf, wholeNumber } from "./numbers.ts";

const FIELDS = ["forwarders", "within", "ignore"];
// Each may be tried against every tag that is being passed on.
const MOST_IGNORED = 1000;

/** A rule `forwarders` as it is stored, with `within` in seconds. */
export interface OutbreakRule {
  readonly forwarders: number;
  readonly within: number;
  readonly ignore?: readonly string[];
}

export function isOutbreakRule(rule: AlertRule): rule is OutbreakRule {
  return "forwarders" in rule;
}

export function outbreakRulesOf({ alerts = [] }: Pick<StoredWatch, "alerts">): OutbreakRule[] {
  return alerts.filter(isOutbreakRule);
}

export function checkOutbreakRule(rule: object, subject: string): OutbreakRule {
  const given = Object.entries(rule).filter(([, value]) => value !== undefined && value !== null);
  const stray = given.find(([field]) => !FIELDS.includes(field));
  if (stray !== undefined) {
    const needed = `one of ${FIELDS.join(", ")}, since it is about outbreaks`;
    throw needs(`each field of ${subject}`, needed, stray[0]);
  }
  const { forwarders, within = DEFAULT_WITHIN, ignore = [] } = Object.fromEntries(given);
  const seconds = durationOf(within, "within");
  if (seconds === undefined) throw needs(`"within" of ${subject}`, "a finite length", within);
  const { length } = [ignore].flat();
  if (length > MOST_IGNORED) {
    throw needs(`"ignore" of ${subject}`, `at most ${MOST_IGNORED} texts`, length);
  }
  const texts = length === 0 ? [] : checked(() => checkAbout(ignore, "ignore")).map(normalAbout);
  return {
    forwarders: wholeNumber(forwarders, `"forwarders" of ${subject}`),
    within: seconds,
    ...length > 0 && { ignore: [...new Set(texts)] },
  };
}
