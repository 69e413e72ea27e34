import { DEFAULT_FORWARDERS, DEFAULT_WITHIN } from "../../../lib/cascades/options.ts";
import { type Command, Option } from "../../deps/commander.ts";
import { parseDuration } from "../../values/time.ts";
import { checkUsage, UsageError } from "../usage_error.ts";
import { repeated, wholeNumberFrom } from "./command_parts.ts";
import { topicsFrom } from "./topic_flags.ts";

/** What `addOutbreakFlags` parses. */
export interface OutbreakFlags {
  readonly forwarders?: number;
  readonly within?: number;
  readonly ignore?: readonly string[];
}

/** An outbreak rule, with `within` in seconds. */
export interface OutbreakArguments {
  readonly forwarders: number;
  readonly within: number;
  readonly ignore?: readonly string[];
}

export function withinFlag(): Option {
  return new Option("--within <duration>", "the span in which forwarders are counted (default: 1h)")
    .argParser((text) => checkUsage(() => parseDuration(text), "--within"));
}

export function addOutbreakFlags(command: Command): Command {
  return command.optionsGroup("Outbreaks (they need no --source):")
    .option(
      "--forwarders <n>",
      `when this many pass on one tag, such as ${DEFAULT_FORWARDERS}`,
      wholeNumberFrom(1),
    )
    .addOption(withinFlag())
    .option("--ignore <text>", "leave out such tags, written as for --about; repeatable", repeated);
}

/** The rule that the flags spell, if any. Throws a `UsageError` if they are wrong. */
export function outbreakRuleFrom(flags: OutbreakFlags): OutbreakArguments | undefined {
  const { forwarders, within = DEFAULT_WITHIN, ignore } = flags;
  if (forwarders !== undefined) {
    return { forwarders, within, ...ignore && { ignore: topicsFrom(ignore, "--ignore") } };
  }
  if (flags.within === undefined && ignore === undefined) return undefined;
  throw new UsageError(`${ignore ? "--ignore" : "--within"} is about outbreaks; add --forwarders`);
}
