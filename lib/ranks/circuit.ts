import { IntList, NONE, resized } from "../collections/arrays.ts";

/**
 * Steps as columns. Each computes `target = kept + (sent, extended by its edge)`. The target is
 * mostly the kept slot, and never the sent one.
 */
export interface StepColumns {
  readonly targets: Int32Array;
  readonly kept: Int32Array;
  readonly sent: Int32Array;
  /** `NONE` where a step only merges. */
  readonly edges: Int32Array;
}

/**
 * How news flows through a graph, whoever began it, as steps between slots. A slot holds a value,
 * which stands for a set of chains. All rules are wired in here, so a pass knows none of them. It
 * only decides what a value remembers of each source's chains.
 */
export interface Circuit extends StepColumns {
  /** How many values are needed at once. */
  readonly slotCount: number;
  /** For each vertex, the slot that ends up with all chains to it. */
  readonly heard: Int32Array;
  /** For each vertex, the step whose target gains the chain that begins there, or `NONE`. */
  readonly entries: Int32Array;
  /** The first and last + 1 step of each knot: steps in a circle, which have no fixed order. */
  readonly knots: Int32Array;
}

/** The value without any chains, and its slot. */
export const EMPTY = 0;

/** Collects a circuit's steps. Until `finish`, a value is the number of the step that made it. */
export class CircuitBuilder {
  #steps: StepColumns;
  #size = 1;
  readonly #knots = new IntList();

  constructor(expectedSteps: number) {
    this.#steps = stepsFrom(() => new Int32Array(expectedSteps + 1));
  }

  /** A new value: `kept`, and `sent` extended by an edge. */
  step(kept: number, sent: number, edge: number): number {
    return this.#add(this.#size, kept, sent, edge);
  }

  /** A new value with the same chains, which may then be added to in place. */
  copy(value: number): number {
    return this.step(value, EMPTY, NONE);
  }

  /** The chains of both values. */
  merge(a: number, b: number): number {
    if (a === EMPTY) return b;
    if (b === EMPTY) return a;
    // A message to many asks for the same merge once for each recipient.
    const { kept, sent, edges } = this.#steps;
    const last = this.#size - 1;
    return kept[last] === a && sent[last] === b && edges[last] === NONE
      ? last
      : this.step(a, b, NONE);
  }

  /** Adds a knot, whose steps add to copies in place. Each sender's edges must be adjacent. */
  knot(edges: Int32Array, ends: (edge: number) => [sent: number, target: number]): void {
    this.#knots.push(this.#size);
    for (const edge of edges) {
      const [sent, target] = ends(edge);
      this.#add(target, target, sent, edge);
    }
    this.#knots.push(this.#size - 1);
  }

  /**
   * Drops the steps that nothing reads, and gives each value a slot from its step to its last use.
   * Walking backwards meets that last use first. `heard` and `entries` hold a value for each vertex.
   */
  finish(heard: Int32Array, entries: Int32Array): Circuit {
    const { targets, kept, sent, edges } = this.#steps;
    const pool = new SlotPool(this.#size);
    const { slots } = pool;
    const heardSlots = heard.map((value) => pool.slotOf(value));
    const moved = new Int32Array(this.#size);
    let first = this.#size;
    for (let step = this.#size - 1; step > 0; step--) {
      const makesValue = targets[step] === step;
      if (makesValue && slots[step] < 0) continue;
      const target = pool.slotOf(targets[step]);
      moved[step] = --first;
      targets[first] = target;
      sent[first] = pool.slotOf(sent[step]);
      // Where the kept value is not needed again, the step overwrites it.
      if (slots[kept[step]] < 0) slots[kept[step]] = target;
      else if (makesValue) pool.release(target);
      kept[first] = slots[kept[step]];
      edges[first] = edges[step];
    }
    return {
      ...stepsFrom((column) => this.#steps[column].subarray(first, this.#size)),
      slotCount: pool.count,
      heard: heardSlots,
      entries: entries.map((value) => value === EMPTY ? NONE : moved[value] - first),
      knots: this.#knots.view().map((step, i) => moved[step] - first + i % 2),
    };
  }

  #add(target: number, kept: number, sent: number, edge: number): number {
    const step = this.#size++;
    if (step === this.#steps.targets.length) this.#grow();
    const steps = this.#steps;
    steps.targets[step] = target;
    steps.kept[step] = kept;
    steps.sent[step] = sent;
    steps.edges[step] = edge;
    return step;
  }

  #grow(): void {
    this.#steps = stepsFrom((column) => resized(this.#steps[column], 2 * this.#size));
  }
}

function stepsFrom(make: (column: keyof StepColumns) => Int32Array): StepColumns {
  return { targets: make("targets"), kept: make("kept"), sent: make("sent"), edges: make("edges") };
}

class SlotPool {
  /** For each value its slot, or `NONE`. */
  readonly slots: Int32Array;
  count = 1;
  readonly #free = new IntList();

  constructor(valueCount: number) {
    this.slots = new Int32Array(valueCount).fill(NONE, EMPTY + 1);
  }

  /** A value's slot. One that has none gets a free one. */
  slotOf(value: number): number {
    const slot = this.slots[value];
    if (slot >= 0) return slot;
    return this.slots[value] = this.#free.length > 0 ? this.#free.pop() : this.count++;
  }

  release(slot: number): void {
    this.#free.push(slot);
  }
}
