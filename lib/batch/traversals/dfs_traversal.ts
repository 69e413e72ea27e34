import type { NamedEdge, Vertex } from "../../edge.ts";
import { edgeOf } from "../../graph/adjacency.ts";
import { refuseLimits, resolveWindow, type TimeWindow } from "../../rules.ts";
import { fastestWithin, foremostWithin } from "../../tree/choices.ts";
import { cheapestPaths, type Paths } from "../../tree/paths.ts";
import {
  type Arrival,
  arrivalAt,
  type Fastest,
  fastestAt,
  type Interval,
  intervalAt,
} from "../../tree/rows.ts";
import { rowsOf, Traversal, walkOf } from "./traversal.ts";
import { StepKind, type Walk } from "./walk.ts";

/** The five classes of a DFS. They partition the edges. */
export type DfsClass = "tree" | "forward" | "backward" | "cross" | "non-dfs";

/** A chain that comes back to where it began. */
export interface Cycle {
  /** Where it begins and ends. */
  readonly vertex: string;
  /** When it leaves. */
  readonly start: number;
  /** When it is back; the round trip takes `end - start`. */
  readonly end: number;
  /** How many edges it has. */
  readonly hops: number;
  /** Builds its edges. */
  readonly path: () => NamedEdge[];
}

const CLASSES = {
  [StepKind.tree]: "tree",
  [StepKind.forward]: "forward",
  [StepKind.backward]: "backward",
  [StepKind.cross]: "cross",
} as const;

/** The result of `dfsV1`, and the base of `dfsV2`'s. */
export class DfsTraversal extends Traversal<DfsClass> {
  /** @internal */
  constructor(walk: Walk) {
    super(walk, CLASSES, "non-dfs");
  }

  /**
   * The cycle that each backward edge closes. They prove that cycles exist; a DFS does not list
   * every one. A self-loop is no cycle, nor is going straight back over an undirected edge.
   */
  *cycles(): IterableIterator<Cycle> {
    const { tree, named, query: { graph }, steps, arcs, kinds, origins, targets } = walkOf(this);
    for (let step = 0; step < steps; step++) {
      if (kinds[step] !== StepKind.backward) continue;
      const arc = arcs[step];
      const last = origins[step];
      const home = targets[step];
      const hops = tree.depth[last] - tree.depth[home] + 1;
      if (hops === 1 || tree.edge[last] === edgeOf(arc)) continue;
      const cycle = {
        vertex: named.name(home),
        start: tree.departure[tree.ancestorAt(last, tree.depth[home] + 1)],
        end: graph.edges.arrival[edgeOf(arc)],
        hops,
      };
      const path = () => [...named.path(last, home), graph.describe(arc)];
      yield Object.defineProperty(cycle, "path", { value: path }) as Cycle;
    }
  }
}

/** The result of `dfsV2`. One tree answers for every window within the traversal's own. */
export class DfsV2Traversal extends DfsTraversal {
  /** The intervals of all occurrences, or of one vertex's, in the order they were visited. */
  *intervals(vertex?: Vertex): IterableIterator<Interval> {
    const walk = walkOf(this);
    for (const row of rowsOf(walk, vertex)) yield intervalAt(walk.named, row);
  }

  /** The fastest paths within a window, without a new traversal. */
  fastest(window?: TimeWindow): Paths<Fastest> {
    const { tree, named } = walkOf(this);
    return cheapestPaths(named, fastestWithin(tree, checkedWindow(window)), fastestAt);
  }

  /** The foremost paths from a later start, without a new traversal. Hops are not minimised. */
  foremost(window?: TimeWindow): Paths<Arrival> {
    const { tree, named } = walkOf(this);
    return cheapestPaths(named, foremostWithin(tree, checkedWindow(window)), arrivalAt);
  }
}

function checkedWindow(window: TimeWindow | undefined): Required<TimeWindow> {
  refuseLimits(window, { query: "a DFS-v2 tree", limits: ["maxWait", "maxHops"] });
  return resolveWindow(window);
}
