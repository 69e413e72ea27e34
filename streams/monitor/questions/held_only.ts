import type { WatchAnswer } from "../contract/answers.ts";
import type { Watch } from "../watches/watch.ts";

/**
 * The caveat of an answer that needs more than a watch's own chains. Retention keeps those, but
 * drops the other ways round a vertex.
 */
export function heldOnly({ rules, trees: { log } }: Watch): Pick<WatchAnswer, "heldOnlyBefore"> {
  return log.horizon > rules.since ? { heldOnlyBefore: log.horizon } : {};
}
