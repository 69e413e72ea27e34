import { atLeast } from "../../../lib/collections/arrays.ts";
import type { NamedTree } from "../../../lib/tree/named_tree.ts";
import type { OccurrenceTree } from "../../../lib/tree/occurrence_tree.ts";
import type { Subscription } from "../../deps/rxjs.ts";
import { nextTurn, SLICE_MS } from "../resources/pacing.ts";
import type { Watch } from "../watches/watch.ts";
import type { Alert } from "../contract/alert.ts";
import { type AlertBook, ALERTS_PER_WRITE } from "./alert_book.ts";
import { evidenceAt } from "./evidence.ts";
import { idsOf } from "../alert_rules/ids.ts";
import type { Reason, RuleMatcher } from "../alert_rules/rule_matcher.ts";

const VERTICES_BETWEEN_LOOKS = 64;

/**
 * Raises a watch's alerts from the rows of its BFS tree. It keeps no place in the store: after a
 * restart it reads the whole tree again, and finds the same ids, of which only the new are stored.
 */
export class Scanner {
  /** The ids of all alerts that the rows read so far call for. */
  readonly due: Set<string> = new Set();
  // Per vertex, the fewest hops of its rows so far, or 0.
  #fewest: Int32Array = new Int32Array(0);
  #matcher: RuleMatcher;
  #retractions = 0;
  #nextRow = 0;
  #isBehind = true;
  #backlog: Promise<void> | undefined;
  #stored: Promise<unknown> = Promise.resolve();
  readonly #repairs: Subscription;

  constructor(
    private readonly watch: Watch,
    private readonly parts: { newMatcher(): RuleMatcher; topic: string; book: AlertBook },
  ) {
    this.#matcher = parts.newMatcher();
    this.#repairs = watch.repaired.subscribe((firstChanged) => {
      this.#nextRow = Math.min(this.#nextRow, firstChanged);
      this.#scanSome();
    });
    this.#backlog = this.#workOff();
  }

  /** Whether `due` covers the whole log. */
  get isComplete(): boolean {
    return !this.#isBehind && this.watch.isCurrent && this.watch.halt === undefined;
  }

  /** Resolves once the alerts of the log as it is now are stored. */
  async settled(): Promise<void> {
    await new Promise((resolve) => this.watch.whenCurrent(resolve));
    await this.#backlog;
    await this.#stored;
  }

  close(): void {
    this.#repairs.unsubscribe();
  }

  async #workOff(): Promise<void> {
    do {
      await this.#stored;
      await this.parts.book.room();
      await nextTurn();
      if (this.#repairs.closed) break;
      await new Promise<void>((resolve) =>
        this.watch.whenCurrent((revision) => {
          if (revision === undefined) this.close();
          if (!this.#repairs.closed) this.#scanSome();
          resolve();
        })
      );
    } while (this.#isBehind);
    this.#backlog = undefined;
  }

  #scanSome(): void {
    if (this.#retractions !== this.watch.trees.retractions) this.#beginAfresh();
    const named = this.watch.trees.bfs;
    const { vertex, depth, roots, size, heads } = named.tree;
    const fewest = this.#fewest = atLeast(this.#fewest, heads.length);
    const deadline = performance.now() + SLICE_MS / 2;
    const found: Alert[] = [];
    let row = Math.max(this.#nextRow, roots);
    const room = this.parts.book.isFull ? 0 : ALERTS_PER_WRITE;
    for (let judged = 0; row < size && found.length < room; row++) {
      const before = fewest[vertex[row]] || Infinity;
      if (depth[row] >= before) continue;
      if (++judged % VERTICES_BETWEEN_LOOKS === 0 && performance.now() > deadline) break;
      fewest[vertex[row]] = depth[row];
      const reasons = this.#matcher.reasonsFor(named.name(row), depth[row], before);
      if (reasons.length > 0) found.push(...this.#unstored(named, row, reasons));
    }
    this.#nextRow = row;
    this.#isBehind = row < size;
    if (found.length > 0) this.#stored = this.parts.book.raise(this.parts.topic, found);
    if (this.#isBehind) this.#backlog ??= this.#workOff();
  }

  // Those who were counted may be further away now, or no longer be reached at all.
  #beginAfresh(): void {
    this.#retractions = this.watch.trees.retractions;
    this.#matcher = this.parts.newMatcher();
    this.#fewest.fill(0);
    this.#nextRow = 0;
    this.due.clear();
  }

  #unstored(named: NamedTree, row: number, reasons: readonly Reason[]): Alert[] {
    const { topic, book } = this.parts;
    return idsOf(topic, named.name(row), reasons).flatMap((id, i) => {
      this.due.add(id);
      if (book.stands(id)) return [];
      const reason = reasons[i];
      const witness = reason.rule === "count" ? rowThatFills(named.tree, reason) ?? row : row;
      const raised = Date.now() / 1000;
      return { id, watch: this.watch.id, ...reason, ...evidenceAt(named, witness), raised };
    });
  }
}

// With late events, the vertex that was found last need not be the one that was reached last.
function rowThatFills(tree: OccurrenceTree, { count, maxHops = Infinity }: Reason) {
  const { vertex, depth, roots, size, heads } = tree;
  const isCounted = new Uint8Array(heads.length);
  for (let row = roots, counted = 0; row < size; row++) {
    if (depth[row] > maxHops || isCounted[vertex[row]]) continue;
    isCounted[vertex[row]] = 1;
    if (++counted === count) return row;
  }
}
