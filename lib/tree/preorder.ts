import { NONE } from "../collections/arrays.ts";
import type { EdgeColumns } from "../graph/edge_columns.ts";
import type { IntervalTree } from "./interval_tree.ts";

const SHORT_CLIMB = 64;

/** A place in a tree, filled or only offered: a parent and the edge that leaves it. Reusable. */
export class Branch {
  /** The occurrence that it hangs from. */
  parent = 0;
  departure = 0.5;
  end = 0.5;
  edge = 0;

  /** Becomes the place of an occurrence. */
  ofRow(tree: IntervalTree, row: number): this {
    this.parent = tree.parent[row];
    this.departure = tree.departure[row];
    this.end = tree.end[row];
    this.edge = tree.edge[row];
    return this;
  }

  /** Becomes the place that edge `e` offers below `parent`. */
  ofEdge(edges: EdgeColumns, e: number, parent: number): this {
    this.parent = parent;
    this.departure = edges.time[e];
    this.end = edges.arrival[e];
    this.edge = edges.serialOf(e);
    return this;
  }
}

/**
 * Whether DFS-v2 visits `a` before `b`, where `a` is no ancestor of `b`. O(log depth).
 *
 * Follow both chains from the source to where they part. There DFS-v2 tries the later edge first,
 * and finishes all that lies below it before it tries the other. So `s>x@1 x>y@8 y>v@9` precedes
 * `s>x@1 x>v@4`, because 8 is later than 4. This moves `a` and `b` up to those two edges.
 */
export function precedes(tree: IntervalTree, a: Branch, b: Branch): boolean {
  if (!stepToSiblings(tree, a, b)) jumpToSiblings(tree, a, b);
  if (a.departure !== b.departure) return a.departure > b.departure;
  return a.end === b.end ? a.edge > b.edge : a.end > b.end;
}

// A parent's row is lower than its child's, so the higher row is the one to move. This needs no
// depths and no shortcuts, and a tree that stays shallow never has to work them out.
function stepToSiblings(tree: IntervalTree, a: Branch, b: Branch): boolean {
  const { parent, roots } = tree;
  let x = a.parent;
  let y = b.parent;
  let belowX = NONE;
  let belowY = NONE;
  for (let steps = 0; x !== y && (x >= roots || y >= roots); steps++) {
    if (steps === SHORT_CLIMB) return false;
    if (x > y) {
      belowX = x;
      x = parent[x];
    } else {
      belowY = y;
      y = parent[y];
    }
  }
  if (belowX !== NONE) a.ofRow(tree, belowX);
  if (belowY !== NONE) b.ofRow(tree, belowY);
  return true;
}

function jumpToSiblings(tree: IntervalTree, a: Branch, b: Branch): void {
  const { depth, parent, jump, roots } = tree;
  const depthA = depth[a.parent];
  const depthB = depth[b.parent];
  if (depthA > depthB) a.ofRow(tree, tree.ancestorAt(a.parent, depthB + 1));
  if (depthB > depthA) b.ofRow(tree, tree.ancestorAt(b.parent, depthA + 1));

  let x = a.parent;
  let y = b.parent;
  if (x === y || x < roots) return;
  while (parent[x] !== parent[y] && parent[x] >= roots) {
    const up = jump[x] === jump[y] ? parent : jump;
    x = up[x];
    y = up[y];
  }
  a.ofRow(tree, x);
  b.ofRow(tree, y);
}
