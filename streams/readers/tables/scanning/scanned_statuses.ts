import { NONE } from "../../../../lib/collections/arrays.ts";
import { ByteMemo, LONGEST_KEY } from "./byte_memo.ts";
import type { FoundRows } from "./found_rows.ts";

/** A column of free text is not worth remembering beyond this many values. */
const MOST_STATUSES = 1000;

/** Remembers what each distinct status says. */
export class ScannedStatuses {
  readonly #memo = new ByteMemo();
  readonly #reasons: (string | undefined)[] = [];

  constructor(private readonly judge: (status: string) => string | undefined) {}

  /** Why the row of this cell is no delivery. */
  refusal(block: FoundRows, cell: number): string | undefined {
    const [start, end] = [block.starts[cell], block.ends[cell]];
    const isShort = end - start <= LONGEST_KEY;
    const entry = isShort ? this.#memo.find(block.view, start, end) : NONE;
    if (entry !== NONE) return this.#reasons[this.#memo.valueAt(entry)];
    const reason = this.judge(block.cellText(cell));
    if (isShort && this.#reasons.length < MOST_STATUSES) {
      this.#memo.setValue(this.#memo.add(block.view, start, end), this.#reasons.push(reason) - 1);
    }
    return reason;
  }
}
