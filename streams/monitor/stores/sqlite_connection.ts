import * as fs from "node:fs";
import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { CHUNK } from "../resources/pacing.ts";

// This is long enough for a process that is exiting to let go.
const LOCK_WAIT_MS = 250;

// Deno has the method, but not yet its type.
type ArrayStatement = StatementSync & { setReturnArrays(enabled: boolean): void };

/** A connection to SQLite that prepares each statement once, and gives rows as arrays. */
export class Connection {
  readonly #db: DatabaseSync;
  readonly #statements = new Map<string, ArrayStatement>();
  readonly #litter: string[] = [];

  constructor(path: string, { readOnly = false } = {}) {
    // SQLite makes these for a reader, which then has no right to remove them through SQLite.
    if (readOnly) this.#litter = [`${path}-shm`, `${path}-wal`].filter((p) => !fs.existsSync(p));
    this.#db = new DatabaseSync(path, { readOnly });
    this.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS}`);
  }

  exec(sql: string): void {
    this.#db.exec(sql);
  }

  run(sql: string, ...values: SQLInputValue[]): void {
    this.#prepared(sql).run(...values);
  }

  rows<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#prepared(sql).all(...values) as Row[];
  }

  /** The rows one at a time. Nothing may be written until the last has been read. */
  each<Row>(sql: string): Iterable<Row> {
    return this.#prepared(sql).iterate() as Iterable<Row>;
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SQLInputValue[]): Value {
    return this.rows<[Value]>(sql, ...values)[0]?.[0];
  }

  /** Divides a table's row ids from `from` to before `to` into ranges of at most a chunk of rows. */
  *ranges(table: string, from = -Infinity, to = Infinity): Generator<[number, number]> {
    const next = `SELECT min(rowid) FROM ${table} WHERE rowid >= ?`;
    for (let first; (first = this.value<number | null>(next, from) ?? to) < to;) {
      yield [first, from = Math.min(first + CHUNK, to)];
    }
  }

  /** Undoes the transaction under way. After some failures SQLite has done so by itself. */
  rollBack(): void {
    if (this.#db.isTransaction) this.exec("ROLLBACK");
  }

  close(): void {
    // While the connection is open, its lock keeps a writer from starting to use these files.
    for (const path of this.#litter) {
      if (path.endsWith("-shm") || fs.statSync(path, { throwIfNoEntry: false })?.size === 0) {
        fs.rmSync(path, { force: true });
      }
    }
    this.#db.close();
  }

  #prepared(sql: string): ArrayStatement {
    let statement = this.#statements.get(sql);
    if (statement === undefined) {
      this.#statements.set(sql, statement = this.#db.prepare(sql) as ArrayStatement);
      statement.setReturnArrays(true);
    }
    return statement;
  }
}

/** Selects the rows in one of `Connection.ranges`. */
export const IN_RANGE = "rowid >= ? AND rowid < ?";
