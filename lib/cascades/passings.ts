import { bisect } from "../collections/arrays.ts";

/** The times at which a cascade's forwarders passed it on. They come nearly in order. */
export class Passings {
  readonly #times: number[] = [];
  // No time before this place has changed since the changes were last taken.
  #changedFrom = Infinity;

  get size(): number {
    return this.#times.length;
  }

  /** Puts one time in the place of another. `Infinity` stands for none. */
  replace(old: number, time: number): void {
    const times = this.#times;
    const after = (time: number) => bisect(0, times.length, (i) => times[i] > time);
    if (old !== Infinity) times.splice(this.#changing(after(old) - 1), 1);
    if (time === Infinity) return;
    if (times.length > 0 && time < times[times.length - 1]) {
      times.splice(this.#changing(after(time)), 0, time);
    } else times[this.#changing(times.length)] = time;
  }

  clear(): void {
    this.#times.length = 0;
  }

  /** The most that lie in one span of `within`, both ends counting. */
  burst(within: number): number {
    const times = this.#times;
    let most = 0;
    for (let first = 0; first + most < times.length; first++) {
      while (first + most < times.length && times[first + most] <= times[first] + within) most++;
    }
    return most;
  }

  /** The first place that has changed since the last call, or `Infinity`. */
  takeChanges(): number {
    const place = this.#changedFrom;
    this.#changedFrom = Infinity;
    return place;
  }

  /** Whether the burst has come to `count`. It looks only at what has changed. */
  hasNewBurst(count: number, within: number, changedFrom: number = this.takeChanges()): boolean {
    const times = this.#times;
    let first = Math.max(0, changedFrom - count + 1);
    for (; first + count <= times.length; first++) {
      if (times[first + count - 1] <= times[first] + within) return true;
    }
    return false;
  }

  #changing(place: number): number {
    this.#changedFrom = Math.min(this.#changedFrom, place);
    return place;
  }
}
