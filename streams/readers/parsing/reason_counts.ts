import { detached } from "../../values/recent_map.ts";

/** Reasons come from the input, so only this many are told apart. */
const MOST_REASONS = 20;

/** How often something was left out, by reason. */
export class ReasonCounts {
  readonly #counts = new Map<string, number>();

  add(reason: string, times: number): void {
    const known = this.#counts.has(reason) || this.#counts.size < MOST_REASONS;
    const key = known ? detached(reason.slice(0, 60)) : "other";
    const count = (this.#counts.get(key) ?? 0) + times;
    if (count > 0) this.#counts.set(key, count);
    else this.#counts.delete(key);
  }

  /** The counts so far, as in `2 failed, 1 rejected`. Counting then starts anew. */
  take(): { total: number; list: string } {
    const reasons = [...this.#counts].sort((a, b) => b[1] - a[1]);
    this.#counts.clear();
    const total = reasons.reduce((sum, [, count]) => sum + count, 0);
    const texts = reasons.map(([reason, count]) => `${count.toLocaleString("en-US")} ${reason}`);
    return { total, list: texts.join(", ") };
  }
}
