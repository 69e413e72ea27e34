import { getHeapStatistics } from "node:v8";
import { Subject } from "../../deps/rxjs.ts";
import type { Notify } from "../contract/notices.ts";
import type { LiveLog } from "../log/live_log.ts";
import { nextTurn, pause } from "../resources/pacing.ts";
import type { Removal } from "../contract/store.ts";
import type { Alert } from "../contract/alert.ts";
import {
  type AlertRecord,
  heapBytesOf,
  isSound,
  redactedRecord,
  withoutTag,
} from "./alert_record.ts";
import type { Erased } from "./evidence.ts";
import { loadsBehind } from "./loads_behind.ts";

/** A record to store under an id, or none to remove it. */
export type AlertWrite = [id: string, record: AlertRecord | undefined];

/** Changes the record under an id. It sees that record as it is when its turn comes. */
export type Edit = readonly [id: string, change: (old?: AlertRecord) => AlertRecord | undefined];

export interface BookParts {
  /** Stores what `make` gives once the writes before it are done. */
  save(make: () => AlertWrite[]): Promise<void>;
  readonly erased: Erased;
  readonly notify: Notify;
  readonly log: LiveLog;
}

/** How many alerts share a commit. Events wait behind it, so it must stay short. */
export const ALERTS_PER_WRITE = 500;
const RETRY_MS = 1000;
// A start loads all stored alerts, so more than the heap can hold would end the monitor for good.
const MOST_BYTES = getHeapStatistics().heap_size_limit / 6;

const FULL =
  "Stored alerts fill their share of the JavaScript heap, so further ones wait. Remove " +
  "a watch that has many, or raise the heap with DENO_V8_FLAGS=--max-old-space-size=MEGABYTES";

/** The stored alerts of all nodes. Like the log, it changes only when the store reports a write. */
export class AlertBook {
  readonly records: Map<string, AlertRecord> = new Map();
  /** Each id whose record was stored or removed, and whether it had none before. */
  readonly written: Subject<{ id: string; isNew: boolean }> = new Subject();
  /** Emits each time that alerts are held up, by the store or by a lack of room. */
  readonly heldUp: Subject<void> = new Subject();
  #gathering: { edits: Edit[]; stored: Promise<void> } | undefined;
  #lastOrder = 0;
  #bytes = 0;
  #hasWarned = false;
  #newestFirst: AlertRecord[] | undefined;

  constructor(private readonly parts: BookParts, private readonly closed: AbortSignal) {}

  get roomUsed(): number {
    return this.#bytes / MOST_BYTES;
  }

  get isFull(): boolean {
    return this.roomUsed > 1;
  }

  /** The records that have their alert, the last raised first. */
  get newestFirst(): readonly AlertRecord[] {
    return this.#newestFirst ??= [...this.records.values()]
      .filter((record) => record.alert !== undefined && !this.isWithdrawn(record))
      .sort((a, b) => b.order - a.order || (a.alert!.id < b.alert!.id ? -1 : 1));
  }

  /** Whether an alert is stored, and need not be raised again. */
  stands(id: string): boolean {
    const record = this.records.get(id);
    return record !== undefined && !this.isWithdrawn(record);
  }

  /** Whether a load that it rested on was taken back. It is then neither listed nor sent. */
  isWithdrawn({ loads }: AlertRecord): boolean {
    return loads !== undefined && loads.some((id) => this.parts.log.current.erased.loads.has(id));
  }

  /** Call when loads were taken back. Gives the watches that have withdrawn alerts. */
  withdraw(): Set<string> {
    this.#newestFirst = undefined;
    const withdrawn = [...this.records].filter(([, record]) => this.isWithdrawn(record));
    for (const [id] of withdrawn) this.written.next({ id, isNew: false });
    return new Set(withdrawn.map(([, { watch }]) => watch));
  }

  heard(id: string, value: unknown): void {
    const old = this.records.get(id);
    if (isSound(value)) this.records.set(id, value);
    else this.records.delete(id);
    this.#bytes += heapBytesOf(this.records.get(id)) - heapBytesOf(old);
    this.#hasWarned &&= this.isFull;
    this.#newestFirst = undefined;
    this.written.next({ id, isNew: old === undefined });
  }

  /** Resolves once more alerts may be raised, or the monitor has closed. */
  async room(): Promise<void> {
    while (this.isFull && !this.closed.aborted) {
      if (!this.#hasWarned) this.parts.notify({ level: "warning", kind: "alerts", message: FULL });
      this.#hasWarned = true;
      this.heldUp.next();
      await pause(RETRY_MS, this.closed);
    }
  }

  /** Stores the alerts that are not stored yet. A withdrawn one gets the new evidence, and keeps the rest. */
  raise(topic: string, alerts: readonly Alert[]): Promise<void> {
    return this.edit(alerts.map((alert) => {
      const order = this.#lastOrder = Math.max(this.#lastOrder + 1, Date.now() * 1000);
      const behind = loadsBehind(alert, this.parts.log.current);
      const loads = behind.length > 0 ? behind : undefined;
      return [alert.id, (old) => {
        if (old === undefined) return { watch: alert.watch, topic, order, sent: [], loads, alert };
        if (!this.isWithdrawn(old)) return old;
        return { ...old, loads, alert: old.alert && { ...alert, raised: old.alert.raised } };
      }];
    }));
  }

  /** Resolves once the edits are stored, or the monitor has closed. It outwaits a failing store. */
  async edit(edits: readonly Edit[]): Promise<void> {
    for (let done = 0; done < edits.length;) {
      const group = this.#gathering ??= this.#gather();
      const share = edits.slice(done, done += ALERTS_PER_WRITE - group.edits.length);
      if (group.edits.push(...share) === ALERTS_PER_WRITE) this.#gathering = undefined;
      await group.stored;
    }
  }

  /** The writes that take a person's names, a message's id and the tags that go with them out of the stored alerts. */
  without(removal: Removal, takesTag: (tag: string) => boolean): AlertWrite[] {
    const erased: Erased = {
      vertices: { covers: (name) => "vertices" in removal && removal.vertices.includes(name) },
      ids: { covers: (id) => "id" in removal && id === removal.id },
    };
    const writes: AlertWrite[] = [];
    for (const [id, record] of this.records) {
      const left = redactedRecord(withoutTag(record, takesTag), erased);
      if (left !== record) writes.push([id, left]);
    }
    return writes;
  }

  #gather(): { edits: Edit[]; stored: Promise<void> } {
    const edits: Edit[] = [];
    const make = () => {
      if (this.#gathering?.edits === edits) this.#gathering = undefined;
      return this.#writesFor(edits);
    };
    const store = async () => {
      // The store's own trouble says why a write fails.
      while (!await this.parts.save(make).then(() => true, () => this.closed.aborted)) {
        this.heldUp.next();
        await pause(RETRY_MS, this.closed);
      }
    };
    // A turn later, so that the events that caused these alerts are acknowledged first.
    return { edits, stored: nextTurn().then(store) };
  }

  // A person may have been erased while an edit waited, so every write is redacted.
  #writesFor(edits: readonly Edit[]): AlertWrite[] {
    const edited = new Map<string, AlertRecord | undefined>();
    for (const [id, change] of edits) {
      const record = change(edited.has(id) ? edited.get(id) : this.records.get(id));
      edited.set(id, record && redactedRecord(record, this.parts.erased));
    }
    return [...edited].filter(([id, record]) => record !== this.records.get(id));
  }
}
