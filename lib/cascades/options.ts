import { show } from "../edge.ts";
import { type Rule, rulesInForce } from "../rule_table.ts";
import { type PathOptions, resolveOptions, type Rules } from "../rules.ts";

/** How many forwarders make an outbreak, and in how many seconds, unless the user says otherwise. */
export const DEFAULT_FORWARDERS = 4;
export const DEFAULT_WITHIN = 3600;

/** The rules that a cascade obeys. */
export const CASCADE_RULES = ["about", "since", "until"] as const;

/** Which edges a cascade is made of. It refuses the other rules of a path. */
export interface CascadeOptions extends Pick<PathOptions, "about" | "since" | "until"> {}

export type CascadeRules = Pick<Rules, keyof CascadeOptions>;

/** Checks the rules of a cascade, and fills in their defaults. `query` names the caller. */
export function cascadeRules(options: CascadeOptions | undefined, query: string): CascadeRules {
  const rules = resolveOptions(options);
  const refused = ruleBeyondCascades(rules);
  if (refused === undefined) return rules;
  throw new TypeError(
    `Cannot search: ${query} cannot obey "${refused.name}", since it tells who had the news and ` +
      "not who could have; it takes about, since and until",
  );
}

/** The first rule in force that a cascade cannot obey, if there is one. */
export function ruleBeyondCascades(options: PathOptions): Rule | undefined {
  return rulesInForce(options).find(({ name }) => !CASCADE_RULES.some((own) => own === name));
}

/** Checks a length of time. */
export function checkSpan(value: number, option: string): number {
  if (typeof value === "number" && value >= 0) return value;
  const needed = "a number in the edges' unit of time, 0 or more";
  throw new RangeError(`Cannot search: "${option}" must be ${needed}, got ${show(value)}`);
}
