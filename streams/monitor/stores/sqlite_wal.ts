import { Buffer } from "node:buffer";
import * as fs from "node:fs";

// From SQLite's "Database File Format", section 4. Each number is a place in a header.
const LOG = { bytes: 32, pageSize: 8, salt: 16, checksum: 24, bigEndianMagic: 0x377f0683 };
const FRAME = { bytes: 24, pages: 4, salt: 8, checksum: 16 };

/** The committed part of a write-ahead log. */
export interface Committed {
  readonly path: string;
  /** How many of the log's bytes it takes. */
  readonly bytes: number;
  /** How many bytes the database has with it. */
  readonly databaseBytes: number;
  readonly pageSize: number;
  /** Where the log has the last copy of a page, by where that page belongs in the database. */
  readonly places: ReadonlyMap<number, number>;
}

/**
 * Reads a write-ahead log that a full disk keeps SQLite from moving into the database. Gives nothing
 * if it has no commit. SQLite locks no part of this file, so it may be opened and closed.
 */
export function committedIn(path: string): Committed | undefined {
  const file = fs.openSync(path, "r");
  try {
    return read(file, path);
  } finally {
    fs.closeSync(file);
  }
}

/** Puts the log's pages into the piece of the database that begins at a position. */
export function overlay(piece: Buffer, position: number, log: Committed): void {
  const file = fs.openSync(log.path, "r");
  try {
    for (let offset = 0; offset < piece.length; offset += log.pageSize) {
      const place = log.places.get(position + offset);
      if (place !== undefined) fs.readSync(file, piece, offset, log.pageSize, place);
    }
  } finally {
    fs.closeSync(file);
  }
}

function read(file: number, path: string): Committed | undefined {
  const header = Buffer.alloc(LOG.bytes);
  if (fs.readSync(file, header, 0, LOG.bytes, 0) < LOG.bytes) return undefined;
  const isBigEndian = header.readUInt32BE(0) === LOG.bigEndianMagic;
  const pageSize = header.readUInt32BE(LOG.pageSize);
  let sum = checksum([0, 0], header.subarray(0, LOG.checksum), isBigEndian);
  if (!isStored(sum, header, LOG.checksum)) return undefined;

  const frame = Buffer.alloc(FRAME.bytes + pageSize);
  const salt = header.subarray(LOG.salt, LOG.checksum);
  const places = new Map<number, number>();
  const uncommitted: [number, number][] = [];
  let committed: Committed | undefined;
  for (let at = LOG.bytes; fs.readSync(file, frame, 0, frame.length, at) === frame.length;) {
    if (!salt.equals(frame.subarray(FRAME.salt, FRAME.checksum))) break;
    sum = checksum(sum, frame.subarray(0, FRAME.salt), isBigEndian);
    sum = checksum(sum, frame.subarray(FRAME.bytes), isBigEndian);
    if (!isStored(sum, frame, FRAME.checksum)) break;
    uncommitted.push([(frame.readUInt32BE(0) - 1) * pageSize, at + FRAME.bytes]);
    at += frame.length;
    const pages = frame.readUInt32BE(FRAME.pages);
    if (pages === 0) continue;
    for (const [position, place] of uncommitted.splice(0)) places.set(position, place);
    committed = { path, bytes: at, databaseBytes: pages * pageSize, pageSize, places };
  }
  return committed;
}

function checksum([a, b]: readonly number[], bytes: Buffer, isBigEndian: boolean): number[] {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < bytes.length; i += 8) {
    a = (a + words.getUint32(i, !isBigEndian) + b) >>> 0;
    b = (b + words.getUint32(i + 4, !isBigEndian) + a) >>> 0;
  }
  return [a, b];
}

function isStored([a, b]: readonly number[], bytes: Buffer, at: number): boolean {
  return a === bytes.readUInt32BE(at) && b === bytes.readUInt32BE(at + 4);
}
