import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { NamedEdge } from "../../../lib/edge.ts";
import { EventLog } from "../log/event_log.ts";
import { CHUNK } from "../resources/pacing.ts";
import { openToRead } from "./sqlite_file.ts";
import { held, identityOf } from "./sqlite_header.ts";
import { cannotRead, isDenied, mayBeFull, REASONS } from "./sqlite_refusals.ts";
import { Tables } from "./sqlite_tables.ts";

/** The events of a database. */
export interface DatabaseInput {
  /** Where retention has cut, or `-Infinity`. Before it, only what watches needed is left. */
  readonly horizon: number;
  /** In order of arrival. */
  readonly batches: Iterable<NamedEdge[]>;
}

/** Reads a database of any format so far, with its write-ahead log, and changes neither. */
export function readDatabase(path: string): DatabaseInput {
  try {
    if (held.has(identityOf(path))) throw new Error(REASONS.served);
    try {
      return read(fs.realpathSync(path));
    } catch (error) {
      if (!isDenied(error) && !mayBeFull(error)) throw error;
      return readCopy(fs.realpathSync(path));
    }
  } catch (error) {
    throw cannotRead(path, error);
  }
}

// The events go through a log, so that they count just as they do for a monitor.
function read(path: string): DatabaseInput {
  const db = openToRead(path);
  try {
    const tables = new Tables(db);
    const log = new EventLog();
    log.trustsIds = true;
    for (const chunk of tables.events()) log.add(chunk);
    return { horizon: tables.horizon, batches: batchesOf(log) };
  } finally {
    db.close();
  }
}

// Even to read, SQLite makes files beside the database, which a folder or a full disk may refuse.
function readCopy(path: string): DatabaseInput {
  const folder = fs.mkdtempSync(join(tmpdir(), "lightcone-"));
  const copy = join(folder, "copy.db");
  try {
    fs.copyFileSync(path, copy);
    if (fs.existsSync(`${path}-wal`)) fs.copyFileSync(`${path}-wal`, `${copy}-wal`);
    return read(copy);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function* batchesOf(log: EventLog): Generator<NamedEdge[]> {
  for (let start = 0; start < log.size; start += CHUNK) {
    const serials = log.order.items.subarray(start, Math.min(start + CHUNK, log.size));
    yield Array.from(serials, (serial) => log.edgeAt(serial));
  }
}
