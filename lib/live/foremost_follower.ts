import { NONE } from "../collections/arrays.ts";
import type { Edge, EdgeInput, Vertex } from "../edge.ts";
import { OccurrenceTree } from "../tree/occurrence_tree.ts";
import { Chains, type LiveRules } from "./chains.ts";
import type { Follower } from "./follower.ts";
import { LiveNames } from "./live_names.ts";
import type { Note } from "./notes.ts";
import { ResultQueue } from "./result_queue.ts";
import { TracedArrival } from "./traced_rows.ts";

type Arc = Pick<Edge, "from" | "to"> & { readonly note: Note };

/**
 * First arrivals, each the moment it is known: a first arrival's time is final even while its
 * instant is open. Without limits a vertex occurs once. With one it also occurs again, unseen,
 * whenever that lets it pass on for longer or further.
 */
export class ForemostFollower implements Follower<TracedArrival> {
  readonly chains: Chains;
  readonly #tree = new OccurrenceTree();
  readonly #reached = new LiveNames();
  readonly #blocked = new LiveNames();
  readonly #found = new ResultQueue<TracedArrival>();
  readonly #isLimited: boolean;
  // The open instant's arcs that a tie may yet unlock. They are sorted only once someone occurs.
  #unsorted: Arc[] = [];
  readonly #waiting = new Map<string, Arc[]>();

  constructor(private readonly rules: LiveRules) {
    this.chains = new Chains(this.#tree, this.#reached, rules);
    this.#isLimited = rules.maxWait < Infinity || rules.maxHops < Infinity;
    if (rules.maxWait < Infinity) this.#tree.limitWaiting(rules);
    for (const vertex of rules.blocked) this.#blocked.add(vertex);
    this.#tree.reserveVertices(rules.sources.length);
    for (const source of rules.sources) this.#tree.addRoot(this.#reached.add(source));
  }

  /** Takes an edge, and at once all earlier ties that it unlocks. */
  push(edge: Edge, original: EdgeInput): void {
    const { from, to, time, arrival = time } = edge;
    const { since, until, undirected } = this.rules;
    if (time < since || arrival > until) return;
    const before = this.#tree.size;
    const note = this.chains.noteOf(edge, original);
    this.#pushArc(from, to, time, arrival, note);
    if (undirected) this.#pushArc(to, from, time, arrival, note);
    if (this.#tree.size > before) this.#cascade(before, arrival);
  }

  /** Forgets the open instant's arcs. */
  close(): void {
    if (this.#unsorted.length > 0) this.#unsorted = [];
    if (this.#waiting.size > 0) this.#waiting.clear();
  }

  take(): TracedArrival | undefined {
    return this.#found.take();
  }

  #pushArc(from: Vertex, to: Vertex, time: number, arrival: number, note: Note): void {
    if (!this.#isLimited && this.#reached.indexOf(to) !== NONE) return;
    if (this.#blocked.size > 0 && this.#blocked.indexOf(from) !== NONE) return;
    const sender = this.#reached.indexOf(from);
    if ((sender === NONE || this.#isLimited) && time === arrival && !this.rules.strict) {
      this.#unsorted.push({ from, to, note });
    }
    if (sender !== NONE) this.#offer(sender, to, time, arrival, note);
  }

  #offer(sender: number, to: Vertex, time: number, arrival: number, note: Note): void {
    const { strict, maxHops } = this.rules;
    const tree = this.#tree;
    const parent = tree.carrier(sender, time, strict);
    if (parent === NONE || (maxHops < Infinity && tree.depth[parent] >= maxHops)) return;
    const known = this.#reached.size;
    const recipient = this.#reached.add(to);
    if (recipient < known && !(this.#isLimited && this.#gains(recipient, parent, arrival))) return;
    tree.reserveVertices(recipient + 1);
    const { chains } = this;
    const row = tree.append(recipient, parent, NONE, time, arrival);
    chains.setNote(row, note);
    if (recipient < known) return;
    this.#found.add(new TracedArrival(chains, row, chains.name(row), chains.via(row)));
  }

  #gains(vertex: number, parent: number, arrival: number): boolean {
    const { maxWait, maxHops } = this.rules;
    const { heads, roots, end, depth } = this.#tree;
    const head = heads[vertex];
    if (head < roots) return false;
    return (maxWait < Infinity && end[head] < arrival) ||
      (maxHops < Infinity && depth[parent] + 1 < depth[head]);
  }

  #cascade(first: number, now: number): void {
    for (const arc of this.#unsorted.splice(0)) {
      const arcs = this.#waiting.get(String(arc.from));
      if (arcs === undefined) this.#waiting.set(String(arc.from), [arc]);
      else arcs.push(arc);
    }
    if (this.#waiting.size === 0) return;
    for (let row = first; row < this.#tree.size; row++) {
      for (const { to, note } of this.#waiting.get(this.chains.name(row)) ?? []) {
        this.#offer(this.#tree.vertex[row], to, now, now, note);
      }
    }
  }
}
