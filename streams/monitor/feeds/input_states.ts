import type { Batch, InputStatus } from "../contract/connector.ts";
import type { Notify } from "../contract/notices.ts";

/** How one connector is doing. It tells the operator when that changes for better or worse. */
export class InputState {
  status: InputStatus;

  constructor(name: string, private readonly notify: Notify) {
    this.status = { name, state: "loading", lastSuccess: null, trouble: null, skipped: 0 };
  }

  hear({ trouble, isCaughtUp, skipped = 0 }: Batch): void {
    const before = this.status;
    if (trouble !== undefined) {
      if (trouble !== before.trouble) {
        this.#tell("warning", `${trouble}. Trying again until it works`);
      }
      this.status = { ...before, state: "failing", trouble };
      return;
    }
    if (before.state === "failing") this.#tell("info", "is being read again");
    const state = isCaughtUp || before.state === "live" ? "live" : "loading";
    this.status = { ...before, state, trouble: null, lastSuccess: Date.now() / 1000 };
    this.skip(skipped);
  }

  skip(count: number): void {
    this.status = { ...this.status, skipped: this.status.skipped + count };
  }

  /** The connector gives no more, though the monitor goes on. */
  end(): void {
    const trouble = "it has ended; if more should come, check what writes it and start again";
    this.status = { ...this.status, state: "ended", trouble };
    this.#tell("warning", trouble);
  }

  /** Whoever started the connector gets the error, so it is not told here. */
  fail({ message }: Error): void {
    this.status = { ...this.status, state: "ended", trouble: message };
  }

  #tell(level: "info" | "warning", news: string): void {
    this.notify({ level, kind: "input", message: `${this.status.name}: ${news}` });
  }
}

/** The states of a monitor's connectors, in the order in which they were started. */
export class InputStates {
  readonly #states = new Map<string, InputState>();

  constructor(private readonly notify: Notify) {}

  /** Two users' folders may have one name, so the later is numbered. */
  add(name: string): InputState {
    const isTaken = (name: string) => (this.#states.get(name)?.status.state ?? "ended") !== "ended";
    let unique = name;
    for (let n = 2; isTaken(unique); n++) unique = `${name} (${n})`;
    const state = new InputState(unique, this.notify);
    this.#states.set(unique, state);
    return state;
  }

  list(): InputStatus[] {
    return [...this.#states.values()].map(({ status }) => status);
  }
}
