import { counted } from "../../values/input_error.ts";
import { NearestNames } from "../../values/nearest_names.ts";
import { possibleSlips, warningOf } from "../alert_rules/slips.ts";
import type { StoredWatch } from "../contract/store.ts";
import type { EventLog } from "../log/event_log.ts";

// Each costs a comparison with every known name, and a long list of strangers is no typing error.
const MOST_EXPLAINED = 5;
const NAMES_PER_STEP = 256;

/** What looks like a slip in a watch. */
export interface Warnings {
  /** For whoever made the watch. */
  readonly full: readonly string[];
  /** For the log, which names no person. */
  readonly logged: readonly string[];
}

/** Warns of the names in a watch's rules that no event has, and says what was probably meant. */
export function* readWarnings(
  log: EventLog,
  watch: Pick<StoredWatch, "sources" | "alerts">,
): Generator<void, Warnings> {
  const slips = possibleSlips(watch)
    .filter(({ name }) => log.eventsOf(log.vertices.indexOf(name)) === 0);
  const shaped = slips.filter(({ remedy }) => remedy !== undefined);
  const strangers = slips.filter(({ remedy }) => remedy === undefined);
  const explained = [...shaped, ...strangers].slice(0, MOST_EXPLAINED);
  const searches = new Map(
    explained.slice(shaped.length).map((s) => [s, new NearestNames(s.name)]),
  );
  for (let index = 0; searches.size > 0 && index < log.vertices.size; index++) {
    if (index % NAMES_PER_STEP === 0) yield;
    if (log.eventsOf(index) === 0) continue;
    for (const nearest of searches.values()) nearest.offer(log.vertices.nameOf(index));
  }
  const full = explained.map((slip) => warningOf(slip, searches.get(slip)?.names));
  const more = slips.length - explained.length;
  if (more > 0) full.push(`No event has ${counted(more, "further name")} of the watch`);
  const logged = full.slice(0, Math.min(shaped.length, MOST_EXPLAINED));
  // A server makes its watch before it reads its files, and then every name is a stranger.
  if (strangers.length > 0 && log.size > 0) {
    logged.push(
      `The alert rules have ${counted(strangers.length, "name")} that no event has; check the ` +
        "spelling, or write * for any text",
    );
  }
  return { full, logged };
}
