import { show } from "../../edge.ts";
import { foremostInHops } from "../../tree/choices.ts";
import { cheapestPaths, type Paths } from "../../tree/paths.ts";
import { type Arrival, arrivalAt } from "../../tree/rows.ts";
import { Traversal, walkOf } from "./traversal.ts";
import { StepKind, type Walk } from "./walk.ts";

/** The three classes of a BFS. They partition the edges. */
export type BfsClass = "tree" | "non-tree" | "non-bfs";

/** The result of `bfs`. */
export class BfsTraversal extends Traversal<BfsClass> {
  /** @internal */
  constructor(walk: Walk) {
    super(walk, { [StepKind.tree]: "tree", [StepKind.nonTree]: "non-tree" }, "non-bfs");
  }

  /** The earliest arrivals in at most `hops` edges, without a new traversal. */
  earliestWithin(hops: number): Paths<Arrival> {
    if (typeof hops !== "number" || !(hops >= 0)) {
      throw new RangeError(`Cannot search: "hops" must be 0 or more, got ${show(hops)}`);
    }
    const { tree, named } = walkOf(this);
    return cheapestPaths(named, foremostInHops(tree, hops), arrivalAt);
  }
}
