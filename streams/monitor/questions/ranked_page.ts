import { cursorAt, limitOf, type Page, readCursor } from "../contract/paging.ts";

/** Rows that can be listed from any rank on. */
export interface Ranking<Row> {
  readonly size: number;
  from(rank: number): Iterable<Row>;
}

/** Checks a page at once, before any long work, and gives the way to cut it from a ranking. */
export function rankedPage(
  page: Page,
): <Row>(ranking: Ranking<Row>) => { rows: Row[]; next: string | null } {
  const limit = limitOf(page);
  const rank = Math.max(0, Math.floor(readCursor(page)?.position ?? 0));
  return (ranking) => {
    const rows = [];
    for (const row of limit === 0 ? [] : ranking.from(rank)) if (rows.push(row) === limit) break;
    return { rows, next: rank + limit < ranking.size ? cursorAt(rank + limit) : null };
  };
}
