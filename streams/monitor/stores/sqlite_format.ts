import type { StoredEvent } from "../contract/store.ts";

/** Marks a SQLite file as ours. It spells "LCon". */
export const APPLICATION_ID = 0x4c436f6e;

/**
 * The steps that make an empty file one of format 1, and each format the next. A new database takes
 * them all, so it cannot differ from a migrated one.
 */
export const MIGRATIONS: readonly string[] = [
  // An event's serial is the revision that storing it made. The events that a prune kept have
  // negative serials, and `pruned` remembers the revision once the newest events are gone.
  `PRAGMA application_id = ${APPLICATION_ID};
  CREATE TABLE events (
    serial INTEGER PRIMARY KEY,
    sender TEXT NOT NULL,
    recipient TEXT NOT NULL,
    time REAL NOT NULL,
    arrival REAL NOT NULL,
    id TEXT,
    copy INTEGER
  ) STRICT;
  CREATE TABLE watches (id TEXT PRIMARY KEY, rules TEXT NOT NULL) STRICT;
  CREATE TABLE pruned (horizon REAL, revision INTEGER NOT NULL) STRICT;
  INSERT INTO pruned VALUES (NULL, 0);`,

  // `scrub_due` is 1 from when events are removed until their bytes have left the file.
  `CREATE TABLE records (
    kind TEXT NOT NULL,
    key TEXT NOT NULL,
    value TEXT NOT NULL,
    PRIMARY KEY (kind, key)
  ) STRICT;
  ALTER TABLE pruned ADD COLUMN scrub_due INTEGER NOT NULL DEFAULT 0;`,

  // Tags are a JSON list in the event's own row, so that whatever removes the row takes them along.
  // `load` is NULL unless a recorded load brought the row. A row with both `id` and `copy` has a plain id.
  `ALTER TABLE events ADD COLUMN tags TEXT;
  ALTER TABLE events ADD COLUMN load TEXT;`,
];

/** The newest format that this version reads, and the one it writes. */
export const FORMAT: number = MIGRATIONS.length;

/**
 * The columns of an `EventRow` in a format. Handing a value to JavaScript costs more than finding it, so there
 * are as few as can be.
 */
export function eventColumns(format: number): string {
  const added = format < 3 ? "NULL, NULL, NULL" : "tags, load, iif(id IS NULL, NULL, copy)";
  return `sender, recipient, time, nullif(arrival, time), ifnull(id, copy), ${added}`;
}

/** An event as it is read. */
export type EventRow = [
  sender: string,
  recipient: string,
  time: number,
  laterArrival: number | null,
  key: string | number | null,
  tags: string | null,
  load: string | null,
  plainId: number | null,
];

export function eventOf(row: EventRow): StoredEvent {
  let event: StoredEvent = {
    from: row[0],
    to: row[1],
    time: row[2],
    arrival: row[3] ?? row[2],
    key: row[4] ?? undefined,
  };
  if (row[6] !== null) event = { ...event, load: row[6] };
  if (row[7] !== null) event = { ...event, isPlainId: true };
  return row[5] === null ? event : { ...event, tags: JSON.parse(row[5]) };
}

/** The values of an event's row in `events`. */
export function valuesOf(
  { from, to, time, arrival, key, tags, load, isPlainId }: StoredEvent,
  serial: number,
): (string | number | null)[] {
  const id = typeof key === "string" ? key : null;
  const copy = typeof key === "number" ? key : isPlainId ? 0 : null;
  return [
    serial,
    from,
    to,
    time,
    arrival,
    id,
    copy,
    tags ? JSON.stringify(tags) : null,
    load ?? null,
  ];
}
