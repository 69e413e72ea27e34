import { MonitorError } from "../../monitor/contract/monitor_error.ts";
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

/** Tells of a text of `--about` that no held event matches. The log quotes no subject. */
export async function warnOfUnknownTopic(
  monitor: Monitor,
  about: readonly string[],
): Promise<void> {
  if (about.length === 0) return;
  // A stored watch may need tags that are no longer kept, which has a warning of its own.
  const answer = await monitor.cascade({ about, until: 0, limit: 1 }).catch((error) => {
    if (!(error instanceof MonitorError)) throw error;
  });
  if (!answer?.unknown?.length) return;
  notify(
    "warning: so far, a text of --about matches no message; the watch lists it under " +
      '"unknown", with the nearest tags',
  );
}
