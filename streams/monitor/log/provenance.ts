import { atLeast, IntList } from "../../../lib/collections/arrays.ts";
import type { StoredEvent } from "../contract/store.ts";

/** What this needs of an `EventLog`, in which it keeps one load's spares. */
interface SpareLog {
  horizon: number;
  readonly size: number;
  readonly bytes: number;
  has(event: StoredEvent): boolean;
  holds(serial: number): boolean;
  eventAt(serial: number): StoredEvent;
  restore(events: readonly StoredEvent[]): void;
  erase(tombstone: string): boolean;
}

/** A load, or all that came by no load. */
interface Bringer {
  readonly load: string | undefined;
  /** How many of the log's events count as its own. */
  held: number;
  spares?: SpareLog;
}

/** A spare, and how many serials the log had when it was stored. */
export interface Spare {
  readonly event: StoredEvent;
  readonly after: number;
}

/**
 * Which load brought each of a log's events. A repeat from another load, or from none, is kept as a
 * spare: it counts for nothing, but takes the event's place if the first load is taken back.
 */
export class Provenance {
  readonly #bringers: Bringer[] = [{ load: undefined, held: 0 }];
  readonly #numbers = new Map<string | undefined, number>([[undefined, 0]]);
  // It stays empty in a log without loads.
  #bySerial: Int32Array = new Int32Array(0);
  readonly #spares = { bringer: new IntList(), after: new IntList() };

  constructor(private readonly newLog: () => SpareLog) {}

  get hasLoads(): boolean {
    return this.#bringers.length > 1;
  }

  get bytes(): number {
    const own = this.#bySerial.byteLength + 8 * this.#spares.after.length;
    return this.#bringers.reduce((sum, { spares }) => sum + (spares?.bytes ?? 0), own);
  }

  /** The loads that some held event counts under. */
  get loads(): string[] {
    return this.#bringers.flatMap(({ load, held }) => load !== undefined && held > 0 ? load : []);
  }

  loadAt(serial: number): string | undefined {
    if (serial < 0 || serial >= this.#bySerial.length) return undefined;
    return this.#bringers[this.#bySerial[serial]].load;
  }

  /** How many held events count under a load. */
  heldOf(load: string): number {
    return this.#find(load)?.held ?? 0;
  }

  sparesOf(load: string | undefined): number {
    return this.#find(load)?.spares?.size ?? 0;
  }

  noteHeld(serial: number, load: string): void {
    const number = this.#numberOf(load);
    (this.#bySerial = atLeast(this.#bySerial, serial + 1))[serial] = number;
    this.#bringers[number].held++;
  }

  noteErased(serial: number): void {
    if (this.#bySerial[serial] > 0) this.#bringers[this.#bySerial[serial]].held--;
  }

  /** Whether an event's load has brought it before, as a spare that is not past a horizon. */
  hasSpare(event: StoredEvent, horizon: number): boolean {
    const spares = this.#find(event.load)?.spares;
    if (spares === undefined) return false;
    spares.horizon = horizon;
    return spares.has(event);
  }

  addSpare({ event, after }: Spare): void {
    const number = this.#numberOf(event.load);
    (this.#bringers[number].spares ??= this.newLog()).restore([event]);
    this.#spares.bringer.push(number);
    this.#spares.after.push(after);
  }

  /** The spares, in the order of storing. */
  *spares(): Generator<Spare, undefined> {
    const { bringer, after } = this.#spares;
    const nextSerials = new Map<number, number>();
    for (let i = 0; i < after.length; i++) {
      const serial = nextSerials.get(bringer.items[i]) ?? 0;
      nextSerials.set(bringer.items[i], serial + 1);
      const { spares } = this.#bringers[bringer.items[i]];
      if (spares?.holds(serial)) yield { event: spares.eventAt(serial), after: after.items[i] };
    }
  }

  /** Drops the spares of a load that can bring no more. */
  dropSpares(load: string): void {
    delete this.#find(load)?.spares;
  }

  erase(tombstone: string): void {
    for (const { spares } of this.#bringers) spares?.erase(tombstone);
  }

  #find(load: string | undefined): Bringer | undefined {
    return this.#bringers[this.#numbers.get(load) ?? -1];
  }

  #numberOf(load: string | undefined): number {
    if (!this.#numbers.has(load)) {
      this.#numbers.set(load, this.#bringers.push({ load, held: 0 }) - 1);
    }
    return this.#numbers.get(load)!;
  }
}
