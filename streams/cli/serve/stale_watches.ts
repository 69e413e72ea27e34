import type { Monitor } from "../../monitor/monitor.ts";
import { needsTags } from "../../monitor/watches/definitions.ts";
import { Aliases, type AliasLists } from "../../values/aliases.ts";
import { quoted } from "../../values/escape.ts";
import { notify } from "../output/terminal.ts";

/** Tells of the stored watches that would fall silent under the flags of this start. */
export async function warnOfStaleWatches(
  monitor: Monitor,
  { aliases: lists, region }: { aliases?: AliasLists; region?: string },
): Promise<void> {
  const aliases = new Aliases(lists, region);
  for (const watch of await monitor.watches()) {
    const { id, sources, blocked = [] } = watch;
    if ([...sources, ...blocked].some((name) => aliases.personOf(name) !== name)) {
      notify(
        `warning: the watch ${quoted(id)} has a name that --aliases replaces, ` +
          "so it misses that person's events from here on; make the watch again",
      );
    }
    // The monitor itself warns of a watch that has alert rules.
    if (needsTags(watch) && watch.alerts === undefined && !monitor.intake.tags.wantsAny) {
      notify(
        `warning: the watch ${quoted(id)} needs tags, and none are kept of new events; ` +
          "add --tags all",
      );
    }
  }
}
