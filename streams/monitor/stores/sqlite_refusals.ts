import { oldDenoAdvice } from "../../values/deno_version.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { FORMAT } from "./sqlite_format.ts";

/** Why a file is not opened, and what to do about it. */
export const REASONS = {
  inUse: "it is in use by another process or monitor; stop that, or choose another file",
  served: "a running monitor has it open; stop that, or read a copy, as from " +
    "`curl -o copy.db http://127.0.0.1:8000/backup`",
  foreign: "it is not a Lightcone database; choose another file",
  noFolder: "its folder does not exist; create that, or choose another file",
  denied: "permission to write it or its folder was denied; check their owner and mode",
  newer: (format: number): string =>
    `it has format ${format}, and this version reads up to format ${FORMAT}; upgrade Lightcone`,
  damaged: (detail: string): string =>
    `it is damaged (${detail}); restore a backup, or move it away to start afresh`,
} as const;

// Deno leaves SQLite's result code off some errors, so this goes by SQLite's fixed texts.
const DAMAGE = /malformed|not a database|no such (table|column)|unsupported file format/;

/** The refusal to open a file, for whatever went wrong. */
export function cannotOpen(path: string, cause: unknown): MonitorError {
  const message = `Cannot open the database ${path}: ${reasonFor(cause)}`;
  return new MonitorError("unavailable", message, { cause });
}

/** The refusal to read a file as a command's input. */
export function cannotRead(path: string, cause: unknown): Error {
  const reason = reasonFor(cause).replace(REASONS.inUse, REASONS.served);
  return new Error(`Cannot read the database ${path}: ${reason}`, { cause });
}

/** Whether a failure was for want of permission. */
export function isDenied(cause: unknown): boolean {
  return reasonFor(cause) === REASONS.denied;
}

/** Whether a failure may be for want of room. SQLite calls some of those I/O errors. */
export function mayBeFull(cause: unknown): boolean {
  return /disk is full|disk I\/O error/.test((cause as Error).message);
}

/** The refusal of a write that failed. It reaches clients, so it names no path. */
export function cannotWrite(cause: unknown): MonitorError {
  const { message } = cause as Error;
  const remedy = DAMAGE.test(message)
    ? "restore it from a backup"
    : "check the disk and its free space, and try again";
  const text = `Cannot write to the database (${message}); ${remedy}`;
  return new MonitorError("unavailable", text, { cause });
}

function reasonFor(cause: unknown): string {
  const { code = "", message } = cause as Error & { code?: string };
  // An old Deno lacks some of SQLite's methods.
  if (cause instanceof TypeError) return oldDenoAdvice() ?? message;
  if (code === "ENOENT" || code === "ENOTDIR") return REASONS.noFolder;
  if (["EACCES", "EPERM", "EROFS"].includes(code)) return REASONS.denied;
  if (code !== "ERR_SQLITE_ERROR") return message;
  if (/locked/.test(message)) return REASONS.inUse;
  if (/readonly|unable to open/.test(message)) return REASONS.denied;
  return DAMAGE.test(message) ? REASONS.damaged(message) : `${message}; check the disk`;
}
