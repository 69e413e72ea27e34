import type { Notify } from "../contract/notices.ts";

// Fewer events than this cost too little to warn of.
const FEWEST_KEPT = 1000;

/** Warns when watches keep most of what is overdue, and again each time that it has doubled. */
export class HoardingWarning {
  #least = FEWEST_KEPT;

  constructor(private readonly notify: Notify) {}

  /** `share` is how much the watches keep of the events that were last found overdue. */
  consider({ kept, share }: { kept: number; share: number }): void {
    if (kept < this.#least || !(share > 0.5)) return;
    this.#least = 2 * kept;
    const message = `Watches keep ${Math.floor(100 * share)}% of the events that fall due, ` +
      `${kept} so far, so memory and disk will not level off. Retain strictly ` +
      "(--retain-strictly), or remove the broad watches";
    this.notify({ level: "warning", kind: "retention", message });
  }
}
