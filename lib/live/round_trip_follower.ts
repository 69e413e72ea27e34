import { NONE } from "../collections/arrays.ts";
import type { Edge, EdgeInput, NamedEdge } from "../edge.ts";
import { EdgeColumns } from "../graph/edge_columns.ts";
import type { IntervalTree } from "../tree/interval_tree.ts";
import { intervalTrackerFor } from "../trackers/for_rules.ts";
import type { Tracker } from "../trackers/tracker.ts";
import type { Traceable } from "./traced_rows.ts";
import type { Chains, LiveRules } from "./chains.ts";
import type { Follower } from "./follower.ts";
import { LiveTree } from "./live_tree.ts";
import { notedEdge } from "./notes.ts";
import { ResultQueue } from "./result_queue.ts";

/** A chain that came back to the source. */
export interface RoundTrip<Link = NamedEdge> extends Traceable<Link> {
  /** The latest that such a chain can have left. */
  readonly start: number;
  /** When it was back. */
  readonly end: number;
}

type Trip = RoundTrip<EdgeInput>;

/** Finds a round trip for each edge that brings a chain back to a source. */
export class RoundTripFollower implements Follower<Trip> {
  readonly chains: Chains<IntervalTree>;
  readonly #tracker: Tracker<IntervalTree>;
  readonly #live: LiveTree<IntervalTree>;
  readonly #found = new ResultQueue<Trip>();

  constructor(private readonly rules: LiveRules) {
    this.#tracker = intervalTrackerFor(rules);
    this.#live = new LiveTree(rules, this.#tracker);
    this.chains = this.#live.chains;
  }

  push(edge: Edge, original: EdgeInput): void {
    this.#live.push(edge, original);
  }

  /** Closes the open instant and finds its round trips, in the order of their last edges. */
  close(): void {
    const { cone, chains: { tree } } = this.#live;
    const { arcs: instant } = cone;
    const settled = tree.size;
    cone.settle();
    const returns = [];
    for (let e = 0; e < instant.length; e++) {
      if (instant.to[e] < tree.roots && instant.from[e] >= tree.roots) returns.push(e);
    }
    if (returns.length > 0) this.#trace(returns, settled);
    this.#live.finish(settled);
  }

  take(): Trip | undefined {
    return this.#found.take();
  }

  #trace(returns: number[], settled: number): void {
    const { cone: { arcs: instant }, chains: { tree } } = this.#live;
    returns.sort((a, b) => instant.serialOf(a) - instant.serialOf(b));
    this.#live.keepNotes(settled);
    const bounces = new Set(returns.filter((e) => {
      const row = this.#carrierOf(e);
      return row >= settled && tree.edge[row] === instant.serialOf(e);
    }));
    const trips = returns.map((e) => bounces.has(e) ? undefined : this.#tripOf(e, tree.size));

    // An undirected edge that reached a vertex cannot also be its way back, but another chain may
    // have got there too. Such edges lead to separate parts of the instant, so one replay without
    // any of them finds every such chain.
    if (bounces.size > 0) {
      this.#resettle(
        withoutSerials(instant, new Set([...bounces].map((e) => instant.serialOf(e)))),
      );
      this.#live.keepNotes(settled);
      for (const [i, e] of returns.entries()) {
        if (bounces.has(e)) trips[i] = this.#tripOf(e, settled);
      }
      this.#resettle(instant);
    }
    for (const trip of trips) if (trip !== undefined) this.#found.add(trip);
  }

  #resettle(edges: EdgeColumns): void {
    this.#tracker.rewind(this.#live.cone.arcs.arrival[0]);
    this.#tracker.advanceInstants(edges);
  }

  #carrierOf(e: number): number {
    const { from, time } = this.#live.cone.arcs;
    return this.#tracker.tree.carrier(from[e], time[e], this.rules.strict);
  }

  #tripOf(e: number, lasting: number): Trip | undefined {
    const { cone: { arcs: instant, vertices }, chains, notes } = this.#live;
    const row = this.#carrierOf(e);
    if (row === NONE) return undefined;
    // Rows from `lasting` on will not outlive the replay, so their part of the path is built now.
    let anchor = row;
    while (anchor >= lasting) anchor = chains.tree.parent[anchor];
    const [via, home] = [chains.name(row), vertices.nameOf(instant.to[e])];
    const note = notes[instant.serialOf(e)];
    const last = notedEdge(via, home, instant.time[e], instant.arrival[e], note);
    const tail = [...chains.path(row, anchor), last];
    const head = chains.hold(anchor);
    const path = () => [...head(), ...tail];
    const trip = { start: chains.tree.start[row], end: instant.arrival[e], via };
    return Object.defineProperty(trip, "path", { value: path }) as Trip;
  }
}

function withoutSerials(edges: EdgeColumns, serials: ReadonlySet<number>): EdgeColumns {
  const rest = new EdgeColumns({ excerpt: true });
  for (let e = 0; e < edges.length; e++) {
    if (serials.has(edges.serialOf(e))) continue;
    rest.push(edges.from[e], edges.to[e], edges.time[e], edges.arrival[e], edges.serialOf(e));
  }
  return rest;
}
