import { show } from "../../../lib/edge.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import type { Watch } from "../watches/watch.ts";

/** The refusal of a question about the chains of a watch that only looks for outbreaks. */
export function followsNoNews(id: string, code: "invalid" | "not-found"): MonitorError {
  return new MonitorError(
    code,
    `The watch ${show(id)} only looks for outbreaks. Ask for the cascade of an alert's tag, or ` +
      'make a watch with that tag as its "about"',
  );
}

/** Throws unless a watch has sources. A cascade tells what happened, and has no other ways round. */
export function requireSources({ id, stored }: Watch, action: string): void {
  if (stored.sources.length > 0) return;
  const remedy = "make one with an origin as its source";
  throw new MonitorError(
    "invalid",
    `Cannot ${action}: the watch ${show(id)} has no source; ${remedy}`,
  );
}
