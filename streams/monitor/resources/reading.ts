import { AsyncLocalStorage } from "node:async_hooks";
import { MonitorError } from "../contract/monitor_error.ts";
import { Pacer } from "./pacing.ts";

// A read passes through many layers that need not know whom it is for.
const CLIENT = new AsyncLocalStorage<() => boolean>();

/** Runs work whose long reads stop once `hasLeft` says so. Writes are never stopped. */
export function forClient<T>(hasLeft: () => boolean, work: () => T): T {
  return CLIENT.run(hasLeft, work);
}

/** Keeps a callback's reads tied to the present client, whoever calls it. */
export function forThisClient<Value, T>(callback: (value: Value) => T): (value: Value) => T {
  const hasLeft = presentClient();
  return (value) => forClient(hasLeft, () => callback(value));
}

/** Tells whether the client of the present work has left. Work without a client goes on. */
export function presentClient(): () => boolean {
  return CLIENT.getStore() ?? (() => false);
}

/** What a read ends with. Nobody receives it, and it is no fault of the server's. */
export function clientLeft(): MonitorError {
  return new MonitorError("invalid", "The read was stopped, since its client has left");
}

/** A long read that several clients may share. It advances only while one of them waits for it. */
export class Reading<T> {
  readonly #pacer = new Pacer();
  #outcome: Promise<T> | undefined;

  constructor(private readonly work: Generator<void, T>) {}

  async result(): Promise<T> {
    const hasLeft = presentClient();
    while (this.#outcome === undefined) {
      this.#step();
      if (this.#outcome !== undefined || !this.#pacer.isDue) continue;
      await this.#pacer.pauseIfDue();
      if (this.#outcome === undefined && hasLeft()) throw clientLeft();
    }
    return await this.#outcome;
  }

  #step(): void {
    try {
      const step = this.work.next();
      if (step.done) this.#outcome = Promise.resolve(step.value);
    } catch (error) {
      this.#outcome = Promise.reject(error);
    }
  }
}

/** `inSlices` for a read, which stops when its client leaves. */
export function readInSlices<T>(work: Generator<void, T>): Promise<T> {
  return new Reading(work).result();
}
