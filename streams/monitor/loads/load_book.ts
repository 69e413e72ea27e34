import { isDeepStrictEqual } from "node:util";
import type { Load, LoadList, LoadRecord } from "../contract/load.ts";
import { type Page, rankedPage } from "../contract/paging.ts";
import { LOAD, recordsOf } from "../contract/records.ts";
import type { Removal, StoredEvent, StoredRecord } from "../contract/store.ts";
import type { LiveLog } from "../log/live_log.ts";
import { redactedLoad } from "./redaction.ts";

interface BookParts {
  readonly log: LiveLog;
  /** Stores what `make` gives once the writes before it are done. */
  save(make: () => readonly StoredRecord[]): Promise<void>;
  /** The normal name of some text, if it can be one. */
  nameOf(text: string): string | undefined;
}

/** The recorded loads of all nodes. Like the log, it changes only when the store reports a write. */
export class LoadBook {
  readonly #records = new Map<string, LoadRecord>();
  /** The loads that are being read here, with the record that must come before their first event. */
  readonly running: Map<string, LoadRecord> = new Map();

  constructor(private readonly parts: BookParts) {}

  heard(id: string, value: unknown): void {
    if (isSound(value)) this.#records.set(id, value);
    else this.#records.delete(id);
  }

  /** Whether a load is recorded, and has not been taken back. */
  has(id: string): boolean {
    return this.#records.has(id) && !this.isTakenBack(id);
  }

  isTakenBack(id: string): boolean {
    return this.parts.log.current.erased.loads.has(id);
  }

  /** Oldest first. */
  all(): Load[] {
    const { provenance } = this.parts.log.current;
    return [...this.#records].filter(([id]) => this.has(id)).map(([id, record]) => {
      const { name, options, notices, loaded, events, digest } = this.#redacted(record);
      const held = provenance.heldOf(id) + provenance.sparesOf(id);
      return {
        ...{ id, name, sha256: digest?.sha256 ?? null, bytes: digest?.bytes ?? null },
        ...{ events: Math.max(events, held), held, options, notices, loaded, complete: !!digest },
      };
    }).sort((a, b) => a.loaded - b.loaded || (a.id < b.id ? -1 : 1));
  }

  list(page: Page): LoadList {
    const all = this.all();
    const { rows, next } = rankedPage(page)({ size: all.length, from: (rank) => all.slice(rank) });
    return { loads: rows, otherEvents: this.otherEvents, next };
  }

  /** How many events would be held if all loads were taken back. */
  get otherEvents(): number {
    const { size, provenance } = this.parts.log.current;
    const ofLoads = provenance.loads.reduce((sum, id) => sum + provenance.heldOf(id), 0);
    return size - ofLoads + provenance.sparesOf(undefined);
  }

  /** Whether a load has this name or these options, as they would be recorded now. */
  agrees(load: Load, given: Partial<Pick<Load, "name" | "options">>): boolean {
    const { name, options } = this.#redacted(JSON.parse(JSON.stringify({ ...load, ...given })));
    return name === load.name && isDeepStrictEqual(options, load.options);
  }

  /** The records to store before some events. A file that adds nothing thus needs no room. */
  recordsBefore(batches: readonly (readonly StoredEvent[])[]): StoredRecord[] {
    const due = [...this.running].filter(([id]) =>
      !this.#records.has(id) && batches.some((events) => events.some(({ load }) => load === id))
    );
    return recordsOf(LOAD, due.map(([id, record]) => [id, this.#redacted(record)]));
  }

  /** Records a load, unless it has been taken back. One that is recorded keeps its time. */
  save(id: string, record: LoadRecord): Promise<void> {
    return this.parts.save(() => {
      const old = this.#records.get(id);
      const value = this.#redacted({ ...record, loaded: old?.loaded ?? record.loaded });
      const isSame = JSON.stringify(value) === JSON.stringify(old);
      return isSame || this.isTakenBack(id) ? [] : recordsOf(LOAD, [[id, value]]);
    });
  }

  /** The writes that go with a removal. They also mend what a race between nodes has left. */
  without(removal: Removal): StoredRecord[] {
    return recordsOf(
      LOAD,
      [...this.#records].flatMap(([id, record]): [string, unknown][] => {
        const isGone = !this.has(id) || ("loads" in removal && removal.loads.includes(id));
        if (isGone) return [[id, undefined]];
        const left = this.#redacted(record, "vertices" in removal ? removal.vertices : []);
        return isDeepStrictEqual(left, record) ? [] : [[id, left]];
      }),
    );
  }

  /** Forgets the loads of which retention has left nothing, since a file's name can tell much. */
  forgetExpired(): Promise<void> {
    return this.parts.save(() => {
      const { horizon, provenance } = this.parts.log.current;
      const expired = [...this.#records].filter(([id, { last = Infinity }]) =>
        last < horizon && provenance.heldOf(id) + provenance.sparesOf(id) === 0
      );
      return recordsOf(LOAD, expired.map(([id]) => [id, undefined]));
    });
  }

  #redacted(record: LoadRecord, erasing: readonly string[] = []): LoadRecord {
    const { vertices } = this.parts.log.current.erased;
    if (vertices.size === 0 && erasing.length === 0) return record;
    return redactedLoad(record, (text) => {
      const name = this.parts.nameOf(text);
      return name !== undefined && (vertices.covers(name) || erasing.includes(name));
    });
  }
}

// Anyone who may write to a NATS bucket can put anything there.
function isSound(value: unknown): value is LoadRecord {
  const { name, options, notices, loaded, events } = Object(value);
  return typeof name === "string" && options instanceof Object &&
    Number.isFinite(loaded + events) &&
    Array.isArray(notices) && notices.every((text) => typeof text === "string");
}
