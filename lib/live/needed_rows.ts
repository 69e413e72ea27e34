import { bisect } from "../collections/arrays.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";

/**
 * Marks the rows that can matter again, if no edge to come can leave at a time that `isPast`
 * (docs/algorithm.md has the argument). The `held` rows are wanted anyway.
 */
export function neededRows(
  tree: OccurrenceTree,
  isPast: (time: number) => boolean,
  held: readonly number[],
): Uint8Array {
  const { size, roots, vertex, parent, end, heads } = tree;
  let recent = bisect(roots, size, (row) => !isPast(end[row]));
  // The last of the past instants may have been emitted only just now, by the edge that closed it.
  const lastPast = end[recent - 1];
  while (recent > roots && end[recent - 1] === lastPast) recent--;

  const needed = new Uint8Array(size).fill(1, 0, roots).fill(1, recent);
  for (const row of held) needed[row] = 1;
  const hasNewest = new Uint8Array(heads.length);
  const hasBest = new Uint8Array(heads.length);
  // A parent's row is lower than its child's, so one pass backwards finds all ancestors.
  for (let row = size - 1; row >= roots; row--) {
    const v = vertex[row];
    if (row < recent && hasBest[v] === 0) {
      hasBest[v] = Number(tree.isRecord(row));
      if (hasBest[v] === 1 || hasNewest[v] === 0) needed[row] = 1;
      hasNewest[v] = 1;
    }
    if (needed[row] === 1) needed[parent[row]] = 1;
  }
  return needed;
}
