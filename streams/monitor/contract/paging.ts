import { Buffer } from "node:buffer";
import { needs } from "./monitor_error.ts";

export const LARGEST_PAGE = 10_000;

/** Which page of a long answer to give. */
export interface Page {
  /** How many rows, from 0 to 10,000. Default 1,000. */
  readonly limit?: number;
  /** The `next` of the page before. */
  readonly cursor?: string;
}

/** Checks a page's `limit`. */
export function limitOf({ limit = 1000 }: Page): number {
  if (Number.isInteger(limit) && limit >= 0 && limit <= LARGEST_PAGE) return limit;
  throw needs('"limit"', `a whole number from 0 to ${LARGEST_PAGE}`, limit);
}

/** Encodes where the next page begins, as a number and perhaps a vertex. */
export function cursorAt(position: number, vertex = ""): string {
  return Buffer.from(`${position} ${vertex}`).toString("base64url");
}

/** What `cursorAt` was given, or nothing for the first page. */
export function readCursor({ cursor }: Page): { position: number; vertex: string } | undefined {
  if (cursor === undefined) return undefined;
  const [number, ...words] = Buffer.from(String(cursor), "base64url").toString().split(" ");
  const [position, vertex] = [Number(number), words.join(" ")];
  if (Number.isFinite(position) && cursorAt(position, vertex) === cursor) {
    return { position, vertex };
  }
  throw needs('"cursor"', 'the "next" of an earlier page', cursor);
}

/** Rows that can be listed from any rank on. */
interface RankedRows<Row> {
  readonly size: number;
  from(rank: number): Iterable<Row>;
}

/** Checks a page at once, before any long work, and gives the way to cut it from a ranking. */
export function rankedPage(
  page: Page,
): <Row>(ranking: RankedRows<Row>) => { rows: Row[]; next: string | null } {
  const limit = limitOf(page);
  const rank = Math.max(0, Math.floor(readCursor(page)?.position ?? 0));
  return (ranking) => {
    const rows = [];
    for (const row of limit === 0 ? [] : ranking.from(rank)) if (rows.push(row) === limit) break;
    return { rows, next: rank + limit < ranking.size ? cursorAt(rank + limit) : null };
  };
}
