import { show } from "../../lib/edge.ts";
import { refuseMisspelt } from "../../lib/option_names.ts";
import { Engine } from "./engine.ts";
import { Intake } from "./intake/intake.ts";
import { type Limits, resolveLimits } from "./contract/limits.ts";
import { MONITOR_OPTIONS } from "./intake/option_names.ts";
import type { MonitorOptions } from "./contract/requests.ts";
import { policyOf } from "./retention/policy.ts";
import { MemoryStore } from "./stores/memory_store.ts";

/** Checks a monitor's options and makes its parts. The engine has yet to be opened. */
export function setUp(
  options: MonitorOptions,
  tracks: (id: string) => boolean,
): { limits: Limits; intake: Intake; engine: Engine } {
  refuseMisspelt(options, MONITOR_OPTIONS, "Cannot start a monitor");
  const limits = resolveLimits(options.limits);
  const store = options.store ?? new MemoryStore();
  const retention = policyOf(options);
  if (typeof store.open !== "function") {
    const needed = "a store, such as sqliteStore(path)";
    throw new TypeError(`Cannot start a monitor: "store" must be ${needed}, got ${show(store)}`);
  }
  const intake = new Intake(limits, options);
  const [{ aliases, nameIn }, sendsSubjects] = [intake, options.alertSubjects === true];
  const engine = new Engine({ store, limits, retention, aliases, nameIn, sendsSubjects, tracks });
  engine.alerts.deliverTo(options.destinations ?? []);
  return { limits, intake, engine };
}
