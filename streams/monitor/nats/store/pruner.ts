import { randomUUID } from "node:crypto";
import { StorageFull } from "../link.ts";
import type { Bucket } from "./bucket.ts";
import { describing } from "./checkpoint.ts";
import type { EventStream } from "./event_stream.ts";
import { horizonMessage } from "./log_records.ts";
import type { Spent } from "./purge_index.ts";
import { Remover } from "./remover.ts";

/** Moves the horizon, and removes the messages that it leaves behind. */
export class Pruner {
  readonly #remover: Remover;
  #lastFirstSeq = 0;

  constructor(private readonly stream: EventStream, private readonly bucket: Bucket) {
    this.#remover = new Remover(stream.link);
  }

  /** No message goes before a node that starts later can learn why it is missing. */
  async prune(time: number): Promise<void> {
    const { ledger } = this.stream;
    const { record, spent } = ledger.planFor(time);
    const announce = async () => {
      const request = new Map([[randomUUID(), [horizonMessage(record)]]]);
      await this.stream.publish(request, { mayUseReserve: true });
      await this.bucket.saveCheckpoint(ledger.checkpointAt(ledger.horizon));
    };
    try {
      await announce();
      this.#remover.add(spent);
      // Writes wait for a prune, so most of a large one is left to `removeRest`.
      await this.#remover.removeSome();
    } catch (error) {
      if (!(error instanceof StorageFull)) throw error;
      await this.#makeRoom(Math.max(record.horizon, ledger.horizon), spent);
      await announce();
    }
  }

  /** Removes what prunes have left: this node's, and those of a node that died in the middle. */
  async removeRest(): Promise<void> {
    const { ledger, info: { state: { first_seq } } } = this.stream;
    const isStalled = first_seq === this.#lastFirstSeq && first_seq < ledger.firstUnspent;
    this.#lastFirstSeq = first_seq;
    const { checkpoint } = this.bucket;
    if (isStalled && checkpoint?.horizon === ledger.horizon) {
      this.#remover.add({ before: Math.min(ledger.firstUnspent, checkpoint.seq), later: [] });
    }
    await this.#remover.removeAll();
  }

  /** Finishes a prune that another node died in while storage was full. */
  async resume(): Promise<void> {
    const horizon = this.stream.described?.horizon ?? -Infinity;
    if (horizon > (this.bucket.checkpoint?.horizon ?? -Infinity)) await this.prune(horizon);
  }

  // Nothing can be published, so the checkpoint goes into the stream's description for now.
  async #makeRoom(horizon: number, spent: Spent): Promise<void> {
    const { link, ledger } = this.stream;
    const { streams } = link.manager;
    const { config, state } = await link.ask(() => streams.info(link.names.stream));
    if (spent.before <= state.first_seq && spent.later.length === 0) return;
    const description = describing(ledger.checkpointAt(horizon), config.description);
    await link.ask(() => streams.update(config.name, { description }));
    this.#remover.add(spent);
    await this.#remover.removeAll();
  }
}
