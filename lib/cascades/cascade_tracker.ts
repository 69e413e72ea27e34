import { offer, placeAfresh } from "./generations.ts";
import { type FirstEdge, Holding } from "./holding.ts";
import { Passings } from "./passings.ts";

const SETTLED = -1;

/**
 * The cascade of some edges, which come in order of arrival. It can be read at any time, and then
 * be fed on, even within one instant. `V` identifies a vertex and `E` an edge.
 *
 * An edge costs O(1). One that leaves before its sender heard, but arrives afterwards, shows that
 * the sender was an origin all along, and may make the next read work through all holders again.
 */
export class CascadeTracker<V = number, E = number> {
  /** How often an edge has changed what was known of a holder from before its instant. */
  corrections = 0;
  readonly #byVertex = new Map<V, Holding<V, E>>();
  readonly #holders: Holding<V, E>[] = [];
  readonly #passings = new Passings();
  #now = -Infinity;
  // Places in `#holders`: the first of the newest instant, and the first that must be placed afresh.
  #instantStart = 0;
  #unsettledFrom = SETTLED;

  get size(): number {
    return this.#holders.length;
  }

  /** Everyone who has it, as the edges brought them up. The list only grows. */
  get holders(): readonly Readonly<Holding<V, E>>[] {
    this.#settle();
    return this.#holders;
  }

  /** When the forwarders passed it on. */
  get passings(): Passings {
    this.#settle();
    return this.#passings;
  }

  get(vertex: V): Readonly<Holding<V, E>> | undefined {
    this.#settle();
    return this.#byVertex.get(vertex);
  }

  /** The chain from an origin to a holder. An origin's own is empty. */
  path(vertex: V): E[] | undefined {
    const holder = this.get(vertex);
    const edges = [];
    for (let step = holder?.via; step !== undefined; step = step.sender.via) edges.push(step.edge);
    return holder && edges.reverse();
  }

  push(from: V, to: V, time: number, arrival: number, edge: E): void {
    if (from === to) return;
    if (arrival > this.#now) this.#beginInstant(arrival);
    const sender = this.#holding(from);
    if (time < sender.sent) this.#noteSending(sender, time);
    const recipient = this.#holding(to);
    if (arrival > recipient.heard) return;
    recipient.heard = arrival;
    if (recipient.sent < arrival) return;

    recipient.firstEdge = { sender, recipient, time, edge, previous: recipient.firstEdge };
    sender.hasTold = true;
    if (this.#unsettledFrom !== SETTLED) return;
    // Someone who has sent in this instant may have handed on a generation that no longer holds.
    if (recipient.sent === arrival) this.#unsettledFrom = this.#instantStart;
    else {
      offer(recipient.firstEdge);
      this.#notePassing(recipient.firstEdge);
    }
  }

  #beginInstant(arrival: number): void {
    if (this.#unsettledFrom === this.#instantStart) this.#settle();
    this.#now = arrival;
    this.#instantStart = this.#holders.length;
  }

  #holding(vertex: V): Holding<V, E> {
    let holding = this.#byVertex.get(vertex);
    if (holding === undefined) {
      this.#byVertex.set(vertex, holding = new Holding(vertex));
      this.#holders.push(holding);
    }
    return holding;
  }

  #noteSending(sender: Holding<V, E>, time: number): void {
    if (time < sender.arrival && sender.arrival < this.#now) this.corrections++;
    sender.sent = time;
    if (time >= sender.heard) return;
    if (sender.firstEdge !== undefined && mattersToOthers(sender)) this.#unsettledFrom = 0;
    sender.generation = 0;
    sender.via = sender.firstEdge = undefined;
  }

  #notePassing({ sender, time }: FirstEdge<V, E>): void {
    if (sender.generation === 0 || sender.passedOn <= time) return;
    this.#passings.replace(sender.passedOn, time);
    sender.passedOn = time;
  }

  #settle(): void {
    if (this.#unsettledFrom === SETTLED) return;
    const holders = this.#holders.slice(this.#unsettledFrom);
    if (this.#unsettledFrom === 0) this.#passings.clear();
    else for (const { passedOn } of holders) this.#passings.replace(passedOn, Infinity);
    for (const holder of holders) holder.passedOn = Infinity;
    placeAfresh(holders);
    for (const holder of holders) {
      if (holder.generation === 0) continue;
      for (const edge of holder.firstEdges()) this.#notePassing(edge);
    }
    this.#unsettledFrom = SETTLED;
  }
}

// Whether anyone's generation or `passedOn` may rest on how this holder seemed to have heard.
function mattersToOthers<V, E>(holder: Holding<V, E>): boolean {
  return holder.hasTold ||
    [...holder.firstEdges()].some(({ sender, time }) => sender.passedOn === time);
}
