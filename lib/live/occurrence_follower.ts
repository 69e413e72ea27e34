import type { Edge, EdgeInput, Vertex } from "../edge.ts";
import type { OccurrenceTree } from "../tree/occurrence_tree.ts";
import type { Chains, LiveRules } from "./chains.ts";
import type { Follower } from "./follower.ts";
import { LiveTree } from "./live_tree.ts";
import { ResultQueue } from "./result_queue.ts";
import type { Tracker } from "../trackers/tracker.ts";

/** Makes a result of a row, given the names of its vertex and its sender. */
export type TracedRowClass<Tree extends OccurrenceTree, Result> = new (
  chains: Chains<Tree>,
  row: number,
  vertex: string,
  via: string,
) => Result;

/** Hands out a tracker's occurrences, or only its records, once their instant has closed. */
export class OccurrenceFollower<Tree extends OccurrenceTree, Result> implements Follower<Result> {
  readonly chains: Chains<Tree>;
  readonly #live: LiveTree<Tree>;
  readonly #found = new ResultQueue<Result>();
  // The open instant's names, by serial. Looking them up again would cost five cache misses a result.
  readonly #senders: Vertex[] = [];
  readonly #recipients: Vertex[] = [];

  constructor(
    private readonly rules: LiveRules,
    tracker: Tracker<Tree>,
    private readonly results: { Row: TracedRowClass<Tree, Result>; onlyRecords: boolean },
  ) {
    this.#live = new LiveTree(rules, tracker);
    this.chains = this.#live.chains;
  }

  push(edge: Edge, original: EdgeInput): void {
    const serial = this.#live.push(edge, original);
    this.#senders[serial] = edge.from;
    this.#recipients[serial] = edge.to;
  }

  close(): void {
    const { chains } = this;
    const { tree } = chains;
    const settled = tree.size;
    this.#live.close();
    for (let row = settled; row < tree.size; row++) {
      if (this.results.onlyRecords && !tree.isRecord(row)) continue;
      const serial = tree.edge[row];
      const vertex = this.rules.undirected ? chains.name(row) : `${this.#recipients[serial]}`;
      const via = this.rules.undirected ? chains.via(row) : `${this.#senders[serial]}`;
      this.#found.add(new this.results.Row(chains, row, vertex, via));
    }
  }

  take(): Result | undefined {
    return this.#found.take();
  }
}
