import type { Buffer } from "node:buffer";
import type { DatabaseFile } from "./sqlite_file.ts";

// From SQLite's "Database File Format", section 1.6. The first page also has the file's header.
const PAGE = { firstFreeblock: 1, cells: 3, content: 5, leafBytes: 8, interiorBytes: 12 };
const FILE_HEADER_BYTES = 100;
const LINK_BYTES = 4;

type PageRow = [number: number, type: "leaf" | "internal" | "overflow", payload: number];

/** Whether rows were removed whose bytes may still be in the file. */
export function isScrubDue({ db }: DatabaseFile): boolean {
  return db.value("SELECT scrub_due FROM pruned") !== 0;
}

/**
 * Makes the bytes of deleted rows leave the file and its write-ahead log. SQLite zeroes a row that
 * it deletes, but not the old copy of a row that it once moved. VACUUM would need room for a second
 * file, so the unused parts of each page are zeroed in place. A crash meanwhile harms nothing,
 * since no byte that SQLite reads is changed.
 */
export function* scrub(file: DatabaseFile): Generator<void> {
  const { db } = file;
  yield* file.shrink();
  const size = db.value<number>("PRAGMA page_size");
  for (const row of db.each<PageRow>("SELECT pageno, pagetype, payload FROM dbstat")) {
    yield file.edit((row[0] - 1) * size, size, (page) => zeroUnused(page, row));
  }
  file.flushEdits();
  db.run("UPDATE pruned SET scrub_due = 0");
}

function zeroUnused(page: Buffer, [number, type, payload]: PageRow): void {
  if (type === "overflow") return void page.fill(0, LINK_BYTES + payload);
  const header = number === 1 ? FILE_HEADER_BYTES : 0;
  const field = (at: number) => page.readUInt16BE(header + at);
  const pointers = header + (type === "leaf" ? PAGE.leafBytes : PAGE.interiorBytes);
  page.fill(0, pointers + 2 * field(PAGE.cells), field(PAGE.content) || page.length);
  for (let free = field(PAGE.firstFreeblock); free !== 0; free = page.readUInt16BE(free)) {
    page.fill(0, free + LINK_BYTES, free + page.readUInt16BE(free + 2));
  }
}
