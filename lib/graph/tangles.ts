import { IntList } from "../collections/arrays.ts";
import type { EdgeColumns } from "./edge_columns.ts";

// Comparing all pairs of a larger instant would cost more than settling it.
const LARGEST_CHECKED = 24;

/**
 * The first and last + 1 positions of each tangle within [begin, end). A tangle is a run of
 * instants whose edges cannot simply be taken one by one: one has a duration, or enters a vertex
 * that a tie leaves or enters. That is rare in most logs, and does not depend on the source.
 */
export function findTangles(edges: EdgeColumns, begin: number, end: number): Int32Array {
  const bounds = new IntList();
  const { arrival } = edges;
  for (let first = begin, last = begin; first < end; first = last) {
    do last++; while (last < end && arrival[last] === arrival[first]);
    if (!isTangled(edges, first, last)) continue;
    if (bounds.length > 0 && bounds.items[bounds.length - 1] === first) bounds.length--;
    else bounds.push(first);
    bounds.push(last);
  }
  return bounds.view();
}

/** Whether the instant at positions [first, last) is tangled. */
export function isTangled(
  { from, to, time, arrival }: EdgeColumns,
  first: number,
  last: number,
): boolean {
  if (last - first > LARGEST_CHECKED) return true;
  for (let a = first; a < last; a++) {
    if (time[a] !== arrival[a]) return true;
    for (let b = first; b < a; b++) {
      if (to[a] === to[b] || to[a] === from[b] || from[a] === to[b]) return true;
    }
  }
  return false;
}
