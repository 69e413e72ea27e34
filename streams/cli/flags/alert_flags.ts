import { type Command, InvalidArgumentError } from "../../deps/commander.ts";
import { checkAlertRules } from "../../monitor/alert_rules/rules.ts";
import type { AlertRule } from "../../monitor/contract/store.ts";
import { Aliases } from "../../values/aliases.ts";
import { normalizeIdentity } from "../../values/identity.ts";
import { checkUsage, UsageError } from "../usage_error.ts";
import { repeated } from "./command_parts.ts";
import type { InputFlags } from "./input_flags.ts";
import type { QueryArguments } from "./query_flags.ts";

/** What `addAlertFlags` parses. */
export interface AlertFlags {
  readonly reaches?: readonly string[];
  readonly outside?: readonly string[];
  readonly count?: readonly number[];
}

/** The lines of `--help` about the variables that name destinations. */
export const ALERT_VARIABLES = `
  LIGHTCONE_ALERT_WEBHOOK and LIGHTCONE_ALERT_SECRET
                   where to post alerts, and the whsec_ key that signs them
  LIGHTCONE_ALERT_SLACK, LIGHTCONE_ALERT_ALERTMANAGER
                   a Slack incoming webhook; Prometheus Alertmanager`;

export function addAlertFlags(command: Command): Command {
  return command.optionsGroup("Alerts (each is repeatable; --max-hops holds them all):")
    .option("--reaches <pattern>", "when it reaches such a name, as in '*@press.example'", repeated)
    .option("--outside <pattern>", "when it reaches a name that matches none of these", repeated)
    .option("--count <n>", "when it has reached this many", addCount);
}

/** The rules that the flags spell, if any. Throws a `UsageError` if they are wrong. */
export function alertRulesFrom(
  flags: AlertFlags & InputFlags,
  { sources, rules: { maxHops, about } }: QueryArguments,
): AlertRule[] | undefined {
  const { reaches, outside, count = [] } = flags;
  const aliases = new Aliases(flags.aliases, flags.region);
  const normalize = (name: string) => aliases.personOf(normalizeIdentity(name, flags.region));
  const given = [
    ...reaches ? [{ reaches }] : [],
    ...outside ? [{ outside }] : [],
    ...[...new Set(count)].map((count) => ({ count })),
  ];
  const rules = given.flatMap((rule) => {
    const flag = `--${Object.keys(rule)[0]}`;
    if (sources.length === 0 && about.length === 0) {
      throw new UsageError(`${flag} is about one piece of news; add --source or --about`);
    }
    return checkUsage(() => checkAlertRules([{ ...rule, maxHops }], normalize), flag) ?? [];
  });
  return rules.length === 0 ? undefined : rules;
}

function addCount(text: string, earlier: number[] = []): number[] {
  if (/^[1-9]\d{0,14}$/.test(text)) return [...earlier, Number(text)];
  throw new InvalidArgumentError("It must be a whole number from 1.");
}
