import { IntList, NONE } from "../../collections/arrays.ts";
import { BitSet } from "../../collections/bit_set.ts";
import type { EdgeColumns } from "../../graph/edge_columns.ts";
import { findSharing } from "../../graph/tangles.ts";
import type { Rules } from "../../rules.ts";
import { HopTracker } from "../../trackers/hop_tracker.ts";
import type { AdmittedEdges } from "../../tree/admitted_edges.ts";
import { type RowList, WaitScan } from "../scans/wait_scan.ts";
import type { ChainLink, OriginSearch } from "./origin_search.ts";
import { TurnedArcs } from "./turned_arcs.ts";

const ROWS_PER_VERTEX = 4;

/** The rows of a search from the targets. The targets' own come first. */
interface Rows {
  readonly vertex: Int32Array;
  readonly parent: Int32Array;
  /** The serial of the turned arc that made each. */
  readonly edge: Int32Array;
}

/**
 * The search for origins under a limit. With time negated and every edge turned around, a latest
 * departure is a foremost arrival from the targets.
 */
abstract class LimitedOriginScan implements OriginSearch {
  readonly departure: Float64Array;
  readonly #firstRow: Int32Array;
  readonly #found: BitSet;
  readonly #arcs: TurnedArcs;
  readonly #roots: number;

  constructor(rules: Rules<number>, vertexCount: number) {
    this.departure = new Float64Array(vertexCount).fill(-Infinity);
    this.#firstRow = new Int32Array(vertexCount);
    this.#found = new BitSet(vertexCount);
    this.#arcs = new TurnedArcs(rules, vertexCount, (arcs, count) => this.advance(arcs, count));
    this.#roots = rules.sources.length;
    for (const target of rules.sources) this.departure[target] = Infinity;
  }

  protected abstract get rows(): Rows;

  /** Takes in the first `count` of some turned arcs, and notes each new row. */
  protected abstract advance(arcs: EdgeColumns, count: number): void;

  retreat(edges: EdgeColumns, begin: number, end: number): void {
    this.#arcs.add(edges, begin, end);
  }

  finish(): void {
    this.#arcs.finish();
  }

  *steps(origin: number): IterableIterator<ChainLink> {
    const { vertex, parent, edge } = this.rows;
    for (let row = this.#firstRow[origin]; row >= this.#roots; row = parent[row]) {
      yield { edge: 0 - edge[row], from: vertex[row], to: vertex[parent[row]] };
    }
  }

  protected noteRow(row: number, vertex: number, arrival: number): void {
    if (this.#found.has(vertex)) return;
    this.#found.add(vertex);
    this.#firstRow[vertex] = row;
    this.departure[vertex] = 0 - arrival;
  }
}

/** The search under `maxHops` alone. */
export class HopOriginScan extends LimitedOriginScan {
  readonly #tracker: HopTracker;

  constructor(rules: Rules<number>, vertexCount: number) {
    super(rules, vertexCount);
    this.#tracker = new HopTracker(rules.strict, rules.maxHops);
    this.#tracker.reserveVertices(vertexCount);
    for (const target of rules.sources) this.#tracker.addSource(target);
  }

  protected get rows(): Rows {
    return this.#tracker.tree;
  }

  protected advance(arcs: EdgeColumns, count: number): void {
    const { tree } = this.#tracker;
    let row = tree.size;
    this.#tracker.advance(arcs, 0, count);
    for (; row < tree.size; row++) this.noteRow(row, tree.vertex[row], tree.end[row]);
  }
}

/** The search under `maxWait`. */
export class WaitOriginScan extends LimitedOriginScan implements RowList {
  readonly #scan: WaitScan;
  readonly #vertex = new IntList();
  readonly #edge = new IntList();

  constructor(rules: Rules<number>, vertexCount: number) {
    super(rules, vertexCount);
    const turned = { ...rules, undirected: false, backwards: true };
    // Room that is never filled costs no real memory, while growing would copy.
    const room = ROWS_PER_VERTEX * (vertexCount + 1);
    this.#scan = new WaitScan(turned, this, { vertexCount, room });
    this.#vertex.items = new Int32Array(room);
    this.#edge.items = new Int32Array(room);
    for (const target of rules.sources) {
      this.#vertex.push(target);
      this.#edge.push(NONE);
    }
  }

  add(arcs: EdgeColumns, a: number): void {
    this.noteRow(this.#vertex.length, arcs.to[a], arcs.arrival[a]);
    this.#vertex.push(arcs.to[a]);
    this.#edge.push(arcs.serialOf(a));
  }

  addAll(arcs: EdgeColumns, admitted: AdmittedEdges): void {
    for (let i = 0; i < admitted.count; i++) this.add(arcs, admitted.positions[i]);
    admitted.count = 0;
  }

  protected get rows(): Rows {
    return { vertex: this.#vertex.items, parent: this.#scan.parents, edge: this.#edge.items };
  }

  protected advance(arcs: EdgeColumns, count: number): void {
    this.#scan.advance(arcs, 0, count, { tangles: findSharing(arcs, 0, count) });
  }
}
