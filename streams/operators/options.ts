import { type EdgeInput, show } from "../../lib/edge.ts";
import type { LiveRules } from "../../lib/live/chains.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import { type PathOptions, resolveRules, type Source } from "../../lib/rules.ts";
import type { EdgeChoice } from "./follow.ts";

/** The rules of a path, and what only an operator takes. */
export interface OperatorOptions<E extends EdgeInput = EdgeInput> extends PathOptions {
  /** Use only the edges that pass this test. Unlike RxJS's `filter`, it lets watermarks through. */
  readonly where?: (edge: E) => boolean;
  /**
   * A promise that no edge takes longer than this to arrive, and that a `path()` is asked for before
   * the stream has moved on by more. Memory then no longer grows with the stream, and the results
   * are the same. Breaking the promise is a `RangeError`.
   */
  readonly forgetAfter?: number;
  /** See {@link KeepingEdges}. */
  readonly keepEdges?: false;
}

/** An operator's options, for chains of your own objects. */
export interface KeepingEdges<E extends EdgeInput = EdgeInput>
  extends Omit<OperatorOptions<E>, "keepEdges"> {
  /** `path()` gives the very objects that came in, whichever way they were travelled. */
  readonly keepEdges: true;
}

/** Checks an operator's arguments and fills in their defaults. */
export function resolveLiveRules<E extends EdgeInput>(
  source: Source,
  options: OperatorOptions<E> | KeepingEdges<E> | undefined,
): LiveRules & EdgeChoice<E> {
  const rules = resolveRules(source, options);
  refuseMisspelt(options, ["where", "forgetAfter", "keepEdges"], "Cannot search");
  const { where, forgetAfter = Infinity, keepEdges = false } = options ?? {};
  if (typeof forgetAfter !== "number" || !(forgetAfter >= 0)) {
    const needed = "a number in the edges' unit of time, 0 or more";
    throw new RangeError(mustBe("forgetAfter", needed, forgetAfter));
  }
  if (typeof keepEdges !== "boolean") {
    throw new TypeError(mustBe("keepEdges", "true or false", keepEdges));
  }
  return { ...rules, where, forgetAfter, keepEdges };
}

function mustBe(name: string, needed: string, value: unknown): string {
  return `Cannot search: "${name}" must be ${needed}, got ${show(value)}`;
}
