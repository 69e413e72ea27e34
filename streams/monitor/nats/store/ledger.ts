import type { JsMsg } from "../../../deps/nats_jetstream.ts";
import type { Receipt, StoredEvent, StoreListener } from "../../contract/store.ts";
import type { Names } from "../names.ts";
import type { Checkpoint, EventPlace } from "./checkpoint.ts";
import { type EventsRecord, type HorizonRecord, readRecord } from "./log_records.ts";
import { PurgeIndex, type Spent } from "./purge_index.ts";

/** An event that repeats one with an earlier arrival, and so may outlive it. */
interface RepeatedEvent {
  readonly place: EventPlace;
  readonly arrival: number;
  readonly firstArrival: number;
}

/** Tells a listener what the stream's messages mean. It uses no other input, so all nodes agree. */
export class Ledger {
  /** This node's requests that are on their way, and their receipts once they are applied. */
  readonly receipts: Map<string, Receipt | undefined> = new Map();
  /** The last message that it has taken. */
  position = 0;
  readonly #index = new PurgeIndex();
  readonly #unfinished = new Map<string, readonly StoredEvent[]>();
  #repeats: RepeatedEvent[] = [];
  #adoptedSeq = 0;
  #adopted = new Map<number, EventPlace[]>();
  // A new node never sees the pruned messages, so each horizon carries their count of malformed.
  #settled: HorizonRecord = { horizon: -Infinity, through: 0, malformed: 0 };
  #malformedSince: number[] = [];

  constructor(
    private readonly names: Names,
    private readonly listener: Omit<StoreListener, "watch">,
  ) {}

  /** How many of the stream's messages were malformed, pruned ones included. */
  get malformed(): number {
    return this.#settled.malformed + this.#malformedSince.length;
  }

  /** The latest horizon that the stream itself has announced. */
  get horizon(): number {
    return this.#settled.horizon;
  }

  /** All messages before this one are spent, by the horizons that the stream has announced. */
  get firstUnspent(): number {
    return this.#index.first;
  }

  /** The record that moves the horizon on to a time, and the messages that can then go. */
  planFor(time: number): { record: HorizonRecord; spent: Spent } {
    const horizon = Math.max(time, this.horizon);
    const record = { horizon, through: this.position, malformed: this.malformed };
    return { record, spent: this.#index.spentAt(horizon) };
  }

  /** What another node must know, if all that was read so far is pruned up to a horizon. */
  checkpointAt(horizon: number): Checkpoint {
    const orphans = this.#repeats.filter(({ arrival, firstArrival }) =>
      firstArrival < horizon && horizon <= arrival
    );
    const repeats = orphans.map(({ place }) => place);
    return { seq: this.position, horizon, repeats, kept: this.#index.keptAt(horizon) };
  }

  /** Makes up for messages that were pruned before this node read them. */
  adopt({ seq, horizon, repeats }: Checkpoint): void {
    if (seq <= Math.max(this.position, this.#adoptedSeq)) return;
    this.#adoptedSeq = seq;
    this.#adopted = Map.groupBy(repeats, ([seq]) => seq);
    this.listener.horizon(horizon);
  }

  /** Takes the stream's next message. Throws, having changed nothing, if it is too new. */
  apply(message: JsMsg): void {
    const record = readRecord(message, this.names);
    const seq = this.position = message.seq;
    if (record !== undefined && "events" in record) return this.#addEvents(record, seq);
    this.#index.add(seq, -Infinity);
    if (record === undefined) this.#malformedSince.push(seq);
    else this.#moveHorizon(record, seq);
  }

  #addEvents({ events: part, request = "", more }: EventsRecord, seq: number): void {
    const events = this.#unfinished.get(request)?.concat(part) ?? part;
    // A part stays as long as any part before it, since they take effect only with the last.
    this.#index.add(seq, events.reduce((most, { arrival }) => Math.max(most, arrival), -Infinity));
    if (more) return void this.#unfinished.set(request, events);
    this.#unfinished.delete(request);

    const known = new Set(
      this.#adopted.get(seq)?.map(([, fromEnd]) => events.length - 1 - fromEnd),
    );
    const others = known.size === 0 ? events : events.filter((_, i) => !known.has(i));
    const receipt = this.listener.events(others, seq);
    if (this.receipts.has(request)) this.receipts.set(request, receipt);
    if (receipt.duplicates + known.size === 0) return;
    for (const [i, event] of events.entries()) {
      const { arrival } = event;
      const firstArrival = known.has(i)
        ? -Infinity
        : this.listener.firstArrival?.(event) ?? arrival;
      if (firstArrival >= arrival) continue;
      this.#repeats.push({ place: [seq, events.length - 1 - i], arrival, firstArrival });
    }
  }

  #moveHorizon(record: HorizonRecord, seq: number): void {
    const horizon = Math.max(record.horizon, this.horizon);
    const latest = record.through > this.#settled.through ? record : this.#settled;
    this.#settled = { ...latest, horizon };
    this.#malformedSince = this.#malformedSince.filter((at) => at > latest.through);
    this.#repeats = this.#repeats.filter(({ arrival }) => arrival >= horizon);
    this.#index.forget(record);
    // A writer that died between two parts leaves a request that will never be finished.
    for (const [request, events] of this.#unfinished) {
      if (events.every(({ arrival }) => arrival < horizon)) this.#unfinished.delete(request);
    }
    this.listener.horizon(horizon);
    // The horizon counts as a revision. The prune may take every event, and a new node must still
    // arrive at the same revision as the others.
    this.listener.events([], seq);
  }
}
