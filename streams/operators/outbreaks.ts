import {
  type CascadeOptions,
  cascadeRules,
  checkSpan,
  DEFAULT_FORWARDERS,
  DEFAULT_WITHIN,
} from "../../lib/cascades/options.ts";
import { type Outbreak, OutbreakFollower } from "../../lib/cascades/outbreak_follower.ts";
import { type EdgeInput, show } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import { type About, checkAbout, TagMatcher } from "../../lib/tags/about.ts";
import type { OperatorFunction } from "../deps/rxjs.ts";
import { follow } from "./follow.ts";
import type { Watermark } from "./watermark.ts";

const WEEK = 7 * 86_400;

/** When a tag is an outbreak. The default lengths of time are for edges timed in seconds. */
export interface OutbreaksOptions<E extends EdgeInput = EdgeInput> extends CascadeOptions {
  /** Use only the edges that pass this test. */
  readonly where?: (edge: E) => boolean;
  /** How many must pass it on. The default is 4. */
  readonly forwarders?: number;
  /** The span in which they must, both ends counting. The default is 3600, an hour. */
  readonly within?: number;
  /** Tags to leave out, written as for `about`. */
  readonly ignore?: About;
  /** After a longer silence a tag begins afresh. The default is a week, or `within` if longer. */
  readonly forgetAfter?: number;
}

/**
 * Follows every tag's cascade, and emits a tag once, when the instant closes in which enough people
 * have passed it on. An error drops the open instant.
 *
 * Edges must come in order of arrival. O(1) for each edge and tag; memory follows the holders of the
 * tags that are not yet forgotten.
 *
 * @example
 * ```ts
 * import { from } from "npm:rxjs@^7.8.2";
 * import { outbreaks } from "./streams/core.ts";
 *
 * const tags = ["subject:memo"];
 * from([
 *   { from: "ann", to: ["bob", "cat"], time: 1, tags },
 *   { from: "bob", to: "dan", time: 2, tags },
 *   { from: "cat", to: "eve", time: 3, tags },
 * ]).pipe(outbreaks({ forwarders: 2, within: 60 })).subscribe(({ tag, holders }) => {
 *   console.log(tag, holders); // subject:memo 5
 * });
 * ```
 */
export function outbreaks<E extends EdgeInput>(
  options: OutbreaksOptions<E> = {},
): OperatorFunction<E | Watermark, Outbreak> {
  refuseMisspelt(
    options,
    ["forwarders", "within", "ignore", "forgetAfter", "where"],
    "Cannot search",
  );
  const rules = cascadeRules(options, "outbreaks");
  const { forwarders = DEFAULT_FORWARDERS, ignore = [] } = options;
  if (!Number.isInteger(forwarders) || forwarders < 1) {
    throw new RangeError(
      `Cannot search: "forwarders" must be a whole number, 1 or more, got ${show(forwarders)}`,
    );
  }
  const within = checkSpan(options.within ?? DEFAULT_WITHIN, "within");
  const settings = {
    ...rules,
    forwarders,
    within,
    forgetAfter: checkSpan(options.forgetAfter ?? Math.max(WEEK, within), "forgetAfter"),
    ignore: [ignore].flat().length > 0 ? new TagMatcher(checkAbout(ignore, "ignore")) : undefined,
  };
  return follow({ about: rules.about, where: options.where }, () => new OutbreakFollower(settings));
}
