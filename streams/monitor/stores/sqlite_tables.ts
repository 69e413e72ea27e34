import { TAKEN_BACK, TOMBSTONE } from "../contract/records.ts";
import { Tombstones } from "../log/tombstones.ts";
import { CHUNK } from "../resources/pacing.ts";
import { cutAt, startOf } from "../watches/definitions.ts";
import { type Connection, IN_RANGE } from "./sqlite_connection.ts";
import { eventColumns, eventOf, type EventRow, valuesOf } from "./sqlite_format.ts";
import type {
  Holdings,
  Removal,
  StoredEvent,
  StoredRecord,
  StoredWatch,
  StoreListener,
} from "../contract/store.ts";

// Calls into SQLite cost more than the inserts themselves, so one call carries many rows.
const ROWS_PER_INSERT = 50;
const ROW = "(?, ?, ?, ?, ?, ?, ?, ?, ?)";
const INSERTS = Array.from(
  { length: ROWS_PER_INSERT + 1 },
  (_, rows) => `INSERT INTO events VALUES ${Array(rows).fill(ROW).join(", ")}`,
);
// Events that a prune keeps need negative serials in their old order, so they count up from here.
const FIRST_KEPT = -(2 ** 31);
// What `scrub_due` says is left of a removal.
const [BYTES_LEFT, ROWS_LEFT] = [1, 2];

/** Reads and writes the tables. Long work comes as generators that yield between chunks. */
export class Tables implements Holdings {
  constructor(private readonly db: Connection) {}

  get revision(): number {
    return this.db.value(
      "SELECT max(revision, ifnull((SELECT max(serial) FROM events), 0)) FROM pruned",
    );
  }

  get horizon(): number {
    return this.db.value<number | null>("SELECT horizon FROM pruned") ?? -Infinity;
  }

  get watches(): Map<string, StoredWatch> {
    const rows = this.db.rows<[string, string]>("SELECT id, rules FROM watches");
    return new Map(rows.map(([id, rules]) => [id, JSON.parse(rules)]));
  }

  /** Whether rows are left that a tombstone covers, whose load was taken back, or that expired. */
  get holdsRemoved(): boolean {
    // Format 1 has no such column.
    return this.db.rows<number[]>("SELECT * FROM pruned")[0][2] === ROWS_LEFT;
  }

  // A listener may take this function off the object.
  readonly lastArrivalBy = (time: number): number => {
    const query = "SELECT max(arrival) FROM events WHERE arrival <= ?";
    return this.db.value<number | null>(query, time) ?? -Infinity;
  };

  /** The events with serials from `from` to before `to`, in chunks. */
  *events(from?: number, to?: number): Generator<StoredEvent[]> {
    const columns = eventColumns(this.db.value("PRAGMA user_version"));
    const query = `SELECT ${columns} FROM events WHERE ${IN_RANGE} ORDER BY serial`;
    const isRemoved = this.holdsRemoved ? this.#removalTest() : undefined;
    const start = this.holdsRemoved ? this.horizon : -Infinity;
    for (const range of this.db.ranges("events", from, to)) {
      const rows = this.db.rows<EventRow>(query, ...range).map(eventOf);
      const events = range[0] < 0 ? rows : rows.filter(({ arrival }) => arrival >= start);
      yield isRemoved ? events.filter((event) => !isRemoved(event)) : events;
    }
  }

  *replayRecords(listener: StoreListener): Generator<void> {
    const query = `SELECT kind, key, value FROM records WHERE ${IN_RANGE}`;
    for (const range of this.db.ranges("records")) {
      for (const [kind, key, value] of this.db.rows<string[]>(query, ...range)) {
        yield listener.record?.({ kind, key, value: JSON.parse(value) });
      }
    }
  }

  /** Tells a listener of the kept events, the horizon, the other events and the watches. */
  *replay(listener: StoreListener): Generator<void> {
    const { horizon, revision } = this;
    let told = 0;
    for (const chunk of this.events(-Infinity, 0)) {
      yield void listener.events(chunk, told += chunk.length);
    }
    if (horizon > -Infinity) listener.horizon(horizon);
    for (const chunk of this.events(0)) yield void listener.events(chunk, told += chunk.length);
    if (told < revision) listener.events([], revision);
    for (const [id, watch] of this.watches) listener.watch(id, watch);
  }

  /** Inserts events under the serials from `first` on. */
  insert(events: readonly StoredEvent[], first: number): void {
    for (let start = 0; start < events.length; start += ROWS_PER_INSERT) {
      const rows = Math.min(ROWS_PER_INSERT, events.length - start);
      const values: ReturnType<typeof valuesOf> = [];
      for (let i = start; i < start + rows; i++) values.push(...valuesOf(events[i], first + i));
      this.db.run(INSERTS[rows], ...values);
    }
  }

  /** Saves a watch, or removes it. */
  saveWatch(id: string, watch: StoredWatch | undefined): void {
    if (watch === undefined) this.db.run("DELETE FROM watches WHERE id = ?", id);
    else this.db.run("REPLACE INTO watches VALUES (?, ?)", id, JSON.stringify(watch));
  }

  *saveRecords(records: readonly StoredRecord[]): Generator<void> {
    for (const { kind, key, value } of records) {
      yield value === undefined
        ? this.db.run("DELETE FROM records WHERE kind = ? AND key = ?", kind, key)
        : this.db.run("REPLACE INTO records VALUES (?, ?, ?)", kind, key, JSON.stringify(value));
    }
  }

  /** Saves the horizon and the events kept before it. From then on the other old ones are not read. */
  *prune(horizon: number, kept: Iterable<StoredEvent>): Generator<void> {
    this.db.run("UPDATE pruned SET horizon = ?, revision = ?", horizon, this.revision);
    this.db.run("UPDATE pruned SET scrub_due = ?", ROWS_LEFT);
    this.db.run("DELETE FROM events WHERE serial < 0");
    let serial = FIRST_KEPT;
    const chunk: StoredEvent[] = [];
    for (const event of kept) {
      if (chunk.push(event) < CHUNK) continue;
      this.insert(chunk.splice(0), serial);
      serial += CHUNK;
      yield;
    }
    this.insert(chunk, serial);
  }

  /** Drops all events before a horizon, and has the watches that start earlier start there. */
  *cutAt(horizon: number): Generator<void> {
    for (const [id, watch] of this.watches) {
      if (startOf(watch) < horizon) this.saveWatch(id, cutAt(watch, horizon));
    }
    yield* this.prune(horizon, []);
  }

  /** Saves a removal's tombstones and what goes with them. From then on its events are not read. */
  *beginRemoval(removal: Removal, records: readonly StoredRecord[]): Generator<void> {
    this.db.run("UPDATE pruned SET revision = ?, scrub_due = ?", this.revision + 1, ROWS_LEFT);
    yield* this.saveRecords(records);
    for (const [id, watch] of removal.watches ?? []) this.saveWatch(id, watch);
  }

  /** Deletes the rows that a prune has left. */
  *deleteExpired(): Generator<void> {
    yield* this.#deleteEvents("serial >= 0 AND arrival < ?", this.horizon);
  }

  /** Puts `scrub_due` back to what it was before a prune, whose rows are now deleted. */
  endPrune(scrubDue: number): void {
    this.db.run("UPDATE pruned SET scrub_due = ?", scrubDue);
  }

  /** Deletes the rows of a removal. Without one, it takes the slower way by the tombstones. */
  *deleteRemoved(removal?: Removal): Generator<void> {
    if (!this.holdsRemoved) return;
    if (removal === undefined) {
      yield* this.deleteExpired();
      yield* this.#deleteCovered();
    } else if ("id" in removal) yield* this.#deleteEvents("id = ?", removal.id);
    else if ("loads" in removal) {
      const among = "load IN (SELECT value FROM json_each(?))";
      yield* this.#deleteEvents(among, JSON.stringify(removal.loads));
    } else {
      for (const name of removal.vertices) {
        yield* this.#deleteEvents("? IN (sender, recipient)", name);
      }
    }
    this.db.run("UPDATE pruned SET scrub_due = ?", BYTES_LEFT);
  }

  *#deleteCovered(): Generator<void> {
    const isRemoved = this.#removalTest();
    const query = `SELECT serial, sender, recipient, id, load FROM events WHERE ${IN_RANGE}`;
    const statement = "DELETE FROM events WHERE serial IN (SELECT value FROM json_each(?))";
    for (const range of this.db.ranges("events")) {
      const serials = this.db.rows<[number, string, string, string, string]>(query, ...range)
        .filter(([, from, to, key, load]) => isRemoved({ from, to, key, load })).map(([serial]) =>
          serial
        );
      yield this.db.run(statement, JSON.stringify(serials));
    }
  }

  #removalTest(): (row: Pick<StoredEvent, "from" | "to" | "key" | "load">) => boolean {
    const [vertices, ids] = [new Tombstones("vertex"), new Tombstones("id")];
    const keys = this.db.rows<[string]>("SELECT key FROM records WHERE kind = ?", TOMBSTONE);
    for (const [key] of keys) if (!vertices.add(key)) ids.add(key);
    const lists = this.db.rows<[string]>("SELECT value FROM records WHERE kind = ?", TAKEN_BACK);
    const loads = new Set(lists.flatMap(([list]) => JSON.parse(list)));
    return ({ from, to, key, load }) =>
      loads.has(load) || vertices.covers(from) || vertices.covers(to) ||
      (typeof key === "string" && ids.covers(key));
  }

  *#deleteEvents(condition: string, value: string | number): Generator<void> {
    const statement = `DELETE FROM events WHERE ${IN_RANGE} AND ${condition}`;
    for (const range of this.db.ranges("events")) yield this.db.run(statement, ...range, value);
  }
}
