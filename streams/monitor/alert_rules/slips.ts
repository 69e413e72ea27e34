import { show } from "../../../lib/edge.ts";
import { ERASED } from "../contract/alert.ts";
import type { AlertRule } from "../contract/store.ts";

const DOMAIN = /^(?:[\p{L}\p{N}-]+\.)+\p{L}{2,}$/u;

/** A name in a watch that is likely to be a slip, unless some event has just that name. */
export interface Slip {
  readonly name: string;
  /** What will happen if it is one. */
  readonly effect: string;
  /** What was probably meant, where the name's shape tells. It names no person. */
  readonly remedy?: string;
}

/** The names that could keep a rule from ever firing, or make it fire for everyone. */
export function possibleSlips(
  { sources, alerts = [] }: { sources: readonly string[]; alerts?: readonly AlertRule[] },
): Slip[] {
  const starred = sources.filter((name) => name.includes("*")).map((name) => ({
    name,
    effect: "matches nobody, since * is no pattern in a source",
    remedy: "name each source, or follow a topic from anyone, with no source",
  }));
  return [...starred, ...alerts.flatMap(slipsInRule)];
}

/** A warning, with the known names that are most like it. */
export function warningOf({ name, effect, remedy }: Slip, nearest: readonly string[] = []): string {
  const guess = nearest.length > 0 ? `did you mean ${nearest.map(show).join(" or ")}?` : undefined;
  return [`${show(name)} ${effect}`, remedy ?? guess].filter(Boolean).join("; ");
}

function slipsInRule(rule: AlertRule): Slip[] {
  const patterns = "reaches" in rule ? rule.reaches : "outside" in rule ? rule.outside : [];
  const outcome = "outside" in rule ? "it keeps nobody from counting as outside" : "it cannot fire";
  return patterns.filter((name) => !name.includes("*") && name !== ERASED).map((name) => ({
    name,
    effect: `is taken as one whole name, so until an event has just that, ${outcome}`,
    ...DOMAIN.test(name) && { remedy: `for a domain, write ${show(`*@${name.toLowerCase()}`)}` },
  }));
}
