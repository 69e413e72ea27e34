import { show } from "../../../lib/edge.ts";

export type Refusal = MonitorError["code"];

/** A request that the monitor refused. The message says what to change. */
export class MonitorError extends Error {
  /** The class's name. */
  override readonly name = "MonitorError";
  /** Why the monitor refused. Only `unavailable` is worth trying again unchanged. */
  readonly code: "invalid" | "not-found" | "too-large" | "too-old" | "full" | "unavailable";

  /** Makes a refusal of the kind that `code` names. */
  constructor(code: MonitorError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export class SourcesErased extends MonitorError {
  constructor() {
    super("invalid", "Cannot make the watch: its sources have been erased");
  }
}

/** The stored watch is not the one that an edit was meant for. */
export class WatchChanged extends MonitorError {
  constructor(id: string, ifVersion: string | null) {
    const problem = ifVersion === null
      ? "is there already; choose another id"
      : "has been removed or changed since that version; read it again, and repeat the edit";
    super("invalid", `The watch ${show(id)} ${problem}`);
  }
}

/** Runs a check, and reports its complaint as invalid input, after a `subject` if one is given. */
export function checked<T>(check: () => T, subject?: () => string): T {
  try {
    return check();
  } catch (cause) {
    if (cause instanceof MonitorError && cause.code !== "invalid") throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new MonitorError("invalid", subject ? `${subject()}: ${reason}` : reason, { cause });
  }
}

export function noSuchWatch(id: string): MonitorError {
  return new MonitorError("not-found", `There is no watch ${show(id)}; check the id, or add it`);
}

export function closed(): MonitorError {
  return new MonitorError("unavailable", "The monitor is closed");
}

export function needs(subject: string, needed: string, value: unknown): MonitorError {
  return new MonitorError("invalid", `${subject} must be ${needed}, got ${show(value)}`);
}
