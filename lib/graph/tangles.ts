import { IntList } from "../collections/arrays.ts";
import type { EdgeColumns } from "./edge_columns.ts";
import { type Overtaken, OvertakenSearch } from "./overtaken.ts";

// Comparing all pairs of a larger instant would cost more than settling it.
const LARGEST_CHECKED = 24;
// Fewer edges than this between two tangles are settled sooner than swept.
const SHORTEST_SWEEP = 12;

/** Where a whole log cannot be taken edge by edge. */
export interface Obstacles {
  /** As `findTangles` gives them, except that a slow edge counts only if it is overtaken. */
  readonly tangles: Int32Array;
  readonly overtaken?: Overtaken;
}

/**
 * Finds the tangles within [begin, end), as pairs of a first position and a last + 1.
 *
 * Edges can usually be taken one by one, in the order they are listed. In a tangled instant they
 * cannot. In `b>c@7 a>b@7` the second edge lets the first through. In `a>c@7 b>c@7` only the better
 * edge may make an occurrence of c. An edge with a duration left before its sender's newest
 * occurrence may have arrived. A tangle is a run of such instants. Most logs have few, and they do
 * not depend on the source, so a graph finds them once.
 */
export function findTangles(
  edges: EdgeColumns,
  begin: number,
  end: number,
  undirected = false,
): Int32Array {
  if (!edges.hasDurations) return findSharing(edges, begin, end, undirected);
  return runsOf(edges, begin, end, (first, last) => isTangled(edges, first, last, undirected));
}

/** `findTangles`, for a sweep that knows by itself what a slow edge was handed. */
export function findSharing(
  edges: EdgeColumns,
  begin: number,
  end: number,
  undirected = false,
): Int32Array {
  const { from, to, arrival } = edges;
  const bounds = new IntList();
  for (let a = begin, b; (b = a + 1) < end; a++) {
    // Pairs of ties are too common to guess, so this first asks what is rare: whether two
    // neighbours share a vertex, or three edges an instant.
    const mayShare = to[a] === to[b] || to[a] === from[b] || from[a] === to[b] ||
      (undirected && from[a] === from[b]) || (b + 1 < end && arrival[a] === arrival[b + 1]);
    if (!mayShare || arrival[a] !== arrival[b]) continue;
    while (b < end && arrival[b] === arrival[a]) b++;
    if (sharesVertices(edges, a, b, undirected)) addRun(bounds, a, b);
    a = b - 1;
  }
  return bounds.view();
}

/** Finds the obstacles of a whole log. */
export function findObstacles(
  edges: EdgeColumns,
  { vertexCount, undirected }: { vertexCount: number; undirected: boolean },
): Obstacles {
  if (!edges.hasDurations) return { tangles: findTangles(edges, 0, edges.length, undirected) };
  const search = new OvertakenSearch(edges, vertexCount, undirected);
  const tangles = runsOf(edges, 0, edges.length, (first, last) => {
    const shares = sharesVertices(edges, first, last, undirected);
    return search.addInstant(first, last, shares) || shares;
  });
  return { tangles: joined(tangles), overtaken: search.finish() };
}

/** Whether the instant at positions [first, last) is tangled. */
export function isTangled(
  edges: EdgeColumns,
  first: number,
  last: number,
  undirected: boolean,
): boolean {
  const { time, arrival } = edges;
  for (let e = first; e < last; e++) if (time[e] !== arrival[e]) return true;
  return sharesVertices(edges, first, last, undirected);
}

// Whether an edge of the instant at [first, last) may lead to where another begins or ends.
function sharesVertices(
  { from, to }: EdgeColumns,
  first: number,
  last: number,
  undirected: boolean,
): boolean {
  if (last - first > LARGEST_CHECKED) return true;
  for (let a = first + 1; a < last; a++) {
    for (let b = first; b < a; b++) {
      if (to[a] === to[b] || to[a] === from[b] || from[a] === to[b]) return true;
      if (undirected && from[a] === from[b]) return true;
    }
  }
  return false;
}

// The runs of instants within [begin, end) that pass a test.
function runsOf(
  { arrival }: EdgeColumns,
  begin: number,
  end: number,
  passes: (first: number, last: number) => boolean,
): Int32Array {
  const bounds = new IntList();
  for (let first = begin, last = begin; first < end; first = last) {
    do last++; while (last < end && arrival[last] === arrival[first]);
    if (passes(first, last)) addRun(bounds, first, last);
  }
  return bounds.view();
}

function joined(tangles: Int32Array): Int32Array {
  const bounds = new IntList();
  for (let i = 0; i < tangles.length; i += 2) {
    addRun(bounds, tangles[i], tangles[i + 1], SHORTEST_SWEEP);
  }
  return bounds.view();
}

function addRun(bounds: IntList, first: number, last: number, leastGap = 1): void {
  if (bounds.length > 0 && first - bounds.items[bounds.length - 1] < leastGap) bounds.length--;
  else bounds.push(first);
  bounds.push(last);
}
