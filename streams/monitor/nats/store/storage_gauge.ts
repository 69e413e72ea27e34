import type { KV } from "../../../deps/nats_kv.ts";
import { type Link, StorageFull } from "../link.ts";
import { PROBE } from "./bucket_entries.ts";

// Storage counts as full with less than this share of a limit left, as most requests no longer fit.
const LEAST_FREE = 0.01;
// After a refusal it must have room for what was refused, but never more than this share.
const MOST_DEMANDED = 0.1;
// Each probe leaves a hole in the bucket's numbering, which a cluster has to remember. So they are few.
const SPARE_PROBES = 10;
const MS_PER_PROBE = 60_000;

/** Knows whether JetStream's storage is full, also on a node that is sent nothing to store. */
export class StorageGauge {
  /** The refusal to expect, while it is full. */
  full: StorageFull | undefined;
  #refusedBytes = 0;
  #lastSeq = 0;
  #probedAtSeq = 0;
  #probesPaidUntil = -Infinity;

  constructor(private readonly link: Link, private readonly kv: KV) {}

  /** Takes note of a failed write, if that was for want of room. */
  note(error: unknown, bytes: number): void {
    if (!(error instanceof StorageFull)) return;
    this.full = error;
    this.#refusedBytes = bytes;
  }

  /** Looks at the stream's limits, the account's and the server's. */
  async check(): Promise<void> {
    const { full: before, link } = this;
    const { manager, names } = link;
    const { config, state } = await link.ask(() => manager.streams.info(names.stream));
    const account = await link.accountUse(config.num_replicas);
    try {
      if (config.max_msgs > 0 && state.messages >= config.max_msgs) {
        throw new StorageFull("the stream has reached its max_msgs");
      }
      this.#demandRoom(state.bytes, config.max_bytes, "the stream has reached its max_bytes");
      if (account !== undefined) {
        this.#demandRoom(account.storage, account.limit, "the account has reached its limit");
      }
      await this.#probeIfStalled(state.last_seq);
      // A write that was refused meanwhile knows better than these figures.
      if (this.full !== before) return;
      this.full = undefined;
      this.#refusedBytes = 0;
    } catch (error) {
      if (!(error instanceof StorageFull)) throw error;
      this.full ??= error;
    }
  }

  // A server tells of its own limit only by refusing a write, and a producer's refusal reaches no
  // node. So a node tries a write when the stream has stopped growing.
  async #probeIfStalled(seq: number): Promise<void> {
    const hasStalled = seq === this.#lastSeq && seq !== this.#probedAtSeq;
    this.#lastSeq = seq;
    const now = performance.now();
    if (this.full === undefined && (!hasStalled || this.#probesPaidUntil > now)) return;
    await this.link.ask(() => this.kv.put(PROBE[0], PROBE[1]!));
    this.#probedAtSeq = seq;
    const spare = now - SPARE_PROBES * MS_PER_PROBE;
    this.#probesPaidUntil = Math.max(this.#probesPaidUntil, spare) + MS_PER_PROBE;
  }

  #demandRoom(used: number, limit: number, reason: string): void {
    const usual = Math.min(LEAST_FREE * limit, this.link.room);
    const needed = Math.min(usual + this.#refusedBytes, MOST_DEMANDED * limit);
    if (limit > 0 && limit - used < needed) throw new StorageFull(reason);
  }
}
