import type { Link } from "../link.ts";
import type { Spent } from "./purge_index.ts";

const MESSAGES_AT_ONCE = 1024;

/**
 * Deletes spent messages from the stream one by one, and never by a purge. A nats-server before
 * 2.9.18 that restarts in a cluster replays any purge as a purge of everything, and a client cannot
 * learn the versions of all the servers that hold a replica.
 */
export class Remover {
  #before = 0;
  // The ledger has forgotten these, so only this node can still remove them.
  readonly #later = new Set<number>();

  constructor(private readonly link: Link) {}

  /** Notes messages that may go. */
  add({ before, later }: Spent): void {
    this.#before = Math.max(this.#before, before);
    for (const seq of later) this.#later.add(seq);
  }

  /** Deletes a short step's worth of the noted messages, and says whether more are left. */
  async removeSome(): Promise<boolean> {
    const { link, link: { manager, names } } = this;
    const before = this.#before;
    if (before === 0 && this.#later.size === 0) return false;
    const { first_seq } = (await link.ask(() => manager.streams.info(names.stream))).state;
    const length = Math.min(Math.max(before - first_seq, 0), MESSAGES_AT_ONCE);
    const later = this.#later.values().take(MESSAGES_AT_ONCE - length).toArray();
    const earliest = Array.from({ length }, (_, i) => first_seq + i);
    await link.deleteMessages(names.stream, [...earliest, ...later]);
    for (const seq of later) this.#later.delete(seq);
    if (first_seq + length >= this.#before) this.#before = 0;
    return this.#before > 0 || this.#later.size > 0;
  }

  /** Deletes all the noted messages. */
  async removeAll(): Promise<void> {
    while (await this.removeSome());
  }
}
