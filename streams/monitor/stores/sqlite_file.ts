import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { Connection } from "./sqlite_connection.ts";
import { eventColumns, FORMAT, MIGRATIONS } from "./sqlite_format.ts";
import { held, identityOf, isOurs } from "./sqlite_header.ts";
import { mayBeFull, REASONS } from "./sqlite_refusals.ts";
import { type Committed, committedIn, overlay } from "./sqlite_wal.ts";

const PRIVATE = 0o600;
const LARGEST_IDLE_WAL = 16 << 20;
// SQLite's default.
const PAGES_PER_CHECKPOINT = 1000;
const PAGES_PER_STEP = 256;
const PIECE_BYTES = 1 << 20;

/** An open database that nobody else can open. */
export class DatabaseFile {
  readonly db: Connection;
  readonly #identity: string;
  // It stays open as long as the connection, since closing it would drop the connection's lock.
  readonly #descriptor: number;
  readonly #walPath: string;
  #isFrozen = false;
  #isMigrated = false;

  /** Opens or creates a database, which takes no room if it exists. A file that is refused is left as it was. */
  constructor(given: string) {
    if (!fs.existsSync(given)) fs.writeFileSync(given, "", { flag: "a", mode: PRIVATE });
    const path = fs.realpathSync(given);
    this.#identity = identityOf(path);
    if (held.has(this.#identity)) throw new Error(REASONS.inUse);
    const facts = fs.statSync(path);
    if (!(facts.isFile() && facts.size === 0) && !isOurs(path, "r+")) {
      throw new Error(REASONS.foreign);
    }
    this.#walPath = `${path}-wal`;
    const isInspected = facts.size > 0 && fs.existsSync(this.#walPath) && inspectUntouched(path);

    const db = this.db = new Connection(path);
    try {
      // Set before the first read, it also keeps SQLite from making a -shm file.
      db.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON");
      if (db.value("PRAGMA page_count") === 0) create(db, path);
      else if (!isInspected) inspect(db);
      db.exec(`
        PRAGMA journal_mode = WAL;
        PRAGMA journal_size_limit = ${LARGEST_IDLE_WAL};
        PRAGMA secure_delete = FAST;
        BEGIN EXCLUSIVE;
        COMMIT;
      `);
      this.#descriptor = fs.openSync(path, "r+");
    } catch (error) {
      db.close();
      throw error;
    }
    held.add(this.#identity);
  }

  /** Brings the file to the newest format. Call it before each write. */
  migrate(): void {
    if (this.#isMigrated) return;
    beginMigration(this.db);
    this.db.exec("COMMIT");
    this.#isMigrated = true;
  }

  /** Reads in the newest format. If there was no room to migrate, that is done in memory alone. */
  async read(work: () => Promise<void>): Promise<void> {
    if (!this.#isMigrated) beginMigration(this.db);
    await work().finally(() => this.db.rollBack());
  }

  /** Changes bytes of the file behind SQLite's back. The log must be empty. */
  edit(position: number, length: number, change: (bytes: Buffer) => void): void {
    const old = Buffer.allocUnsafe(length);
    if (fs.readSync(this.#descriptor, old, 0, length, position) < length) {
      throw new Error("database disk image is malformed");
    }
    const bytes = Buffer.from(old);
    change(bytes);
    if (!bytes.equals(old)) fs.writeSync(this.#descriptor, bytes, 0, length, position);
  }

  /** Makes the edits durable, and has SQLite forget the pages as they were. */
  flushEdits(): void {
    fs.fsyncSync(this.#descriptor);
    this.db.exec("PRAGMA shrink_memory");
  }

  /** Undoes a write that failed, and gives back the room that it took in the log. */
  recover(): void {
    this.db.rollBack();
    try {
      const bytes = committedIn(this.#walPath)?.bytes;
      if (bytes !== undefined) fs.truncateSync(this.#walPath, bytes);
      this.checkpoint();
    } catch {
      // The write's own failure says what is wrong with the disk.
    }
  }

  /** Moves the write-ahead log into the file and empties it, unless the file is frozen. */
  checkpoint(): void {
    if (!this.#isFrozen) this.db.value("PRAGMA wal_checkpoint(TRUNCATE)");
  }

  /** Keeps the database's bytes just so until `thaw`, and gives them. Writes stay in the log. */
  freeze(): { size: number; pieces: Generator<Buffer, void> } {
    let logged: Committed | undefined;
    try {
      this.checkpoint();
    } catch (error) {
      logged = committedIn(this.#walPath);
      if (logged === undefined || !mayBeFull(error)) throw error;
    }
    this.db.exec("PRAGMA wal_autocheckpoint = 0");
    this.#isFrozen = true;
    const size = logged?.databaseBytes ?? fs.fstatSync(this.#descriptor).size;
    return { size, pieces: this.#pieces(size, logged) };
  }

  thaw(): void {
    this.#isFrozen = false;
    this.db.exec(`PRAGMA wal_autocheckpoint = ${PAGES_PER_CHECKPOINT}`);
  }

  /** Gives the free pages back to the disk, and with them what they held. */
  *shrink(): Generator<void> {
    const free = this.db.value<number>("PRAGMA freelist_count");
    for (let done = 0; done < free; done += PAGES_PER_STEP) {
      // It frees one page for each row that is read.
      this.db.rows(`PRAGMA incremental_vacuum(${PAGES_PER_STEP})`);
      yield this.checkpoint();
    }
    this.checkpoint();
  }

  /** Folds the write-ahead log into the file, and lets go of both. */
  close(): void {
    held.delete(this.#identity);
    try {
      this.db.close();
    } finally {
      fs.closeSync(this.#descriptor);
    }
  }

  *#pieces(size: number, logged: Committed | undefined): Generator<Buffer, void> {
    for (let position = 0; position < size; position += PIECE_BYTES) {
      const piece = Buffer.alloc(Math.min(PIECE_BYTES, size - position));
      // Deno reads asynchronously through a copy of the descriptor, and closes that copy.
      fs.readSync(this.#descriptor, piece, 0, piece.length, position);
      if (logged !== undefined) overlay(piece, position, logged);
      yield piece;
    }
  }
}

/** Opens a database of any format so far, checks it, and never changes it. */
export function openToRead(path: string): Connection {
  const db = new Connection(path, { readOnly: true });
  try {
    inspect(db);
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

// This runs before the switch to WAL, so that the application id is in the file from the start.
function create(db: Connection, path: string): void {
  fs.chmodSync(path, PRIVATE);
  db.exec("PRAGMA auto_vacuum = INCREMENTAL");
  beginMigration(db);
  db.exec("COMMIT");
}

// It is one transaction, so a crash leaves the old format or the new one.
function beginMigration(db: Connection): void {
  db.exec("BEGIN EXCLUSIVE");
  const steps = MIGRATIONS.slice(db.value<number>("PRAGMA user_version"));
  for (const step of steps) db.exec(step);
  if (steps.length > 0) db.exec(`PRAGMA user_version = ${FORMAT}`);
}

// A connection that can write would fold a leftover log into a refused file as it closed. But one
// that only reads needs room for an index of the log, so on a full disk this gives false.
function inspectUntouched(path: string): boolean {
  try {
    openToRead(path).close();
    return true;
  } catch (error) {
    if (mayBeFull(error)) return false;
    throw error;
  }
}

function inspect(db: Connection): void {
  const format = db.value<number>("PRAGMA user_version");
  if (format > FORMAT) throw new Error(REASONS.newer(format));
  const verdict = db.value<string>("PRAGMA quick_check(1)").split("\n").at(-1)!;
  if (verdict !== "ok") throw new Error(REASONS.damaged(verdict));
  db.rows(`SELECT serial, ${eventColumns(format)} FROM events LIMIT 0`);
  const isSound = format >= 1 && db.value("SELECT count(revision) FROM pruned") === 1 &&
    !db.value("SELECT count(id) FROM watches WHERE NOT json_valid(rules)") &&
    (format < 2 || !db.value("SELECT count(key) FROM records WHERE NOT json_valid(value)"));
  if (!isSound) throw new Error(REASONS.damaged("its settings cannot be read"));
}
