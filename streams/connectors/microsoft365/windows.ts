import type { Graph, Row, Window } from "./graph.ts";

export const HOUR = 3600;
export const DAY = 24 * HOUR;
/** Graph allows ten days between the ends of a window. */
const LONGEST = 10 * DAY - 1;
const SHORTEST = 60;
/** A window with more rows is asked for again in shorter ones, since it is sorted in memory. */
const MOST_ROWS = 50_000;

export function timeOf(row: Row): number {
  return Date.parse(row.receivedDateTime ?? "") / 1000;
}

/** The rows of any length of time, oldest first, in the windows that Graph gave them in. */
export async function* rowsIn(
  graph: Graph,
  { from, to: end }: Window,
  status?: string,
): AsyncGenerator<Window & { rows: Row[] }> {
  for (let span = LONGEST; from < end;) {
    const to = Math.min(from + span, end);
    const rows: Row[] = [];
    const isTooLong = () => rows.length > MOST_ROWS && to - from > SHORTEST;
    for await (const page of graph.pages({ from, to }, status)) {
      for (const row of page) rows.push(row);
      if (isTooLong()) break;
    }
    if (isTooLong()) {
      span = Math.ceil((to - from) / 16);
      continue;
    }
    if (rows.length < MOST_ROWS / 4) span = Math.min(2 * span, LONGEST);
    yield { from, to, rows: rows.sort((a, b) => (timeOf(a) || 0) - (timeOf(b) || 0)) };
    // The windows share a second, because times have fractions.
    from = to;
  }
}
