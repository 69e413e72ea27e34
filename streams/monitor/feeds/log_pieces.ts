import { createHash } from "node:crypto";
import type { NamedEdge } from "../../../lib/edge.ts";
import { withoutErased, withoutOlder, withoutStaleLines } from "../../readers/pieces/forgetting.ts";
import type { ReadSettings } from "../../readers/parsing/settings.ts";
import type { Piece } from "../../readers/pieces/piece_lines.ts";
import { NEW_STREAM, type StreamState } from "../../readers/pieces/stream_state.ts";
import type { InputStatus } from "../contract/connector.ts";
import type { Limits } from "../contract/limits.ts";
import { closed, MonitorError } from "../contract/monitor_error.ts";
import type { Receipt, StoredEvent } from "../contract/store.ts";
import type { Engine } from "../engine.ts";
import type { Intake } from "../intake/intake.ts";
import { every, Pacer } from "../resources/pacing.ts";
import { EMPTY_RECEIPT, sumOf } from "../writes/receipts.ts";
import type { HeldStream } from "../writes/stream_book.ts";

const MOST_STREAMS = 1000;
/** A stream that has had no piece for this long is forgotten. */
const IDLE_SECONDS = 30 * 24 * 3600;
/** While pieces come faster than this, they give out the deliveries that have waited enough. */
const PAUSE_SECONDS = 5;
const TICK_MS = 1000;
/** Forgetting takes its turns under a key that no stream has. */
const FORGETTING = "";
const NO_PIECE: Piece = { bytes: new Uint8Array(0) };

interface PieceParts {
  readonly engine: Engine;
  readonly intake: Intake;
  readonly limits: Limits;
  readonly ready: Promise<void>;
}

/** How to read a piece. */
export interface PieceReading {
  readonly settings: ReadSettings;
  /** Hears of an edge that passes a limit, which is left out unless this throws. */
  onInvalid(refusal: Error): void;
}

/** What became of a piece. */
export interface PieceReceipt {
  readonly receipt: Receipt;
  readonly remarks: readonly string[];
}

/**
 * Stores the logs that come in pieces. Each piece is read from the stored state alone, and its events
 * are stored before the next state. So after a crash, or on another node, the same piece gives the
 * same events, which are then duplicates.
 */
export class LogPieces {
  /** The end of the work that waits for each stream. */
  readonly #turns = new Map<string, Promise<unknown>>();
  /** The lines and deliveries of each stream that this process had to leave out. */
  readonly #skipped = new Map<string, number>();
  #stopTicking: (() => void) | undefined;
  #tidying: Promise<void> | undefined;
  #isStopped = false;
  /** The horizon and the number of tombstones that all states are known to obey. */
  #obeyed: string | undefined;
  #isScrubDue = false;

  constructor(private readonly parts: PieceParts) {
    parts.ready.then(() => {
      if (!this.#isStopped) this.#stopTicking = every(TICK_MS, () => this.#tick());
    }, () => {});
  }

  /** Stores the next piece of the log called `name`. */
  take(name: string, piece: Piece, reading: PieceReading): Promise<PieceReceipt> {
    const { engine, ready } = this.parts;
    const key = createHash("sha256").update(name).digest("hex").slice(0, 32);
    return this.#inTurn(key, async () => {
      await ready;
      await engine.sync();
      const held = engine.streams.get(key);
      if (held.state === undefined && engine.streams.keys.length >= MOST_STREAMS) {
        const remedy = "name a stream after its server, and not after a file or a day";
        throw new MonitorError("full", `There are ${MOST_STREAMS} streams already; ${remedy}`);
      }
      return await this.#continue(held, piece, { ...reading, name, now: Date.now() / 1000 });
    });
  }

  /** The streams as inputs. Only the time of its last piece tells that a sender has died. */
  list(): InputStatus[] {
    const { streams } = this.parts.engine;
    return streams.keys.map((key) => {
      const { name = key, heardAt: lastSuccess } = streams.get(key).state!;
      const skipped = this.#skipped.get(key) ?? 0;
      return { name: `stream ${name}`, state: "live", lastSuccess, trouble: null, skipped };
    });
  }

  /** Takes what was erased, or is no longer retained, out of the streams and off the disk. */
  forget(): Promise<void> {
    return this.#inTurn(FORGETTING, () => this.#forget());
  }

  async #forget(): Promise<void> {
    const { streams, log: { current: { horizon, erased } } } = this.parts.engine;
    const due = `${horizon} ${erased.vertices.size + erased.ids.size}`;
    if (due === this.#obeyed) return;
    // An earlier state may have left bytes behind, even if the latest has nothing to forget.
    this.#isScrubDue ||= this.#obeyed !== undefined && streams.keys.length > 0;
    const rewrite = async (held: HeldStream, state: StreamState) => {
      const kept = () => withoutStaleLines(this.#allowed(state), horizon);
      if (JSON.stringify(kept()) === JSON.stringify(state)) return;
      this.#isScrubDue = true;
      await streams.save(held, kept);
    };
    for (const key of streams.keys) {
      // Another node may have got there first, and then there is nothing left to do.
      await this.#withState(key, rewrite).catch(async () => {
        await this.parts.engine.sync();
        await this.#withState(key, rewrite);
      });
    }
    if (this.#isScrubDue) await streams.scrub();
    [this.#obeyed, this.#isScrubDue] = [due, false];
  }

  /** Forgets what is due, and stores the deliveries that have waited in vain for another piece. */
  async tidy(now: number): Promise<void> {
    const { engine: { streams }, intake: { aliases, local: { groups, region } } } = this.parts;
    const settings = { people: aliases, groups, region, skipBadRows: true };
    await this.forget();
    for (const key of streams.keys) {
      await this.#withState(key, async (held, { log, heardAt }) => {
        if (log?.waiting.length && Math.abs(now - heardAt) > PAUSE_SECONDS) {
          await this.#continue(held, NO_PIECE, { settings, now, onInvalid() {} });
        } else if (now - heardAt > IDLE_SECONDS) {
          await streams.save(held, () => undefined);
          this.#skipped.delete(key);
        }
      });
    }
  }

  /** Finishes the pieces in hand, and takes no more. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#stopTicking?.();
    await Promise.all([this.#tidying, ...this.#turns.values()]);
  }

  async #continue(
    held: HeldStream,
    piece: Piece,
    { settings, onInvalid, name, now }: PieceReading & { name?: string; now: number },
  ): Promise<PieceReceipt> {
    const { engine, limits } = this.parts;
    const { readPiece } = await import("../../readers/pieces/read_piece.ts");
    const pacer = new Pacer();
    let skipped = 0;
    const counting = (hear?: () => void) => () => {
      skipped++;
      hear?.();
    };
    const options = {
      ...{ ...settings, name, now, pause: () => pacer.pauseIfDue() },
      onBadRow: counting(settings.onBadRow),
      onSenderless: counting(settings.onSenderless),
    };
    const { edges, state, remarks } = await readPiece(piece, held.state ?? NEW_STREAM, options);
    const events = edges.flatMap(({ copy, ...edge }, i) => {
      const event = this.#admit(edge, i + 1, onInvalid);
      return event === undefined ? [] : { ...event, key: event.key ?? copy };
    });
    let receipt = EMPTY_RECEIPT;
    for (let at = 0; at < events.length; at += limits.eventsPerRequest) {
      const batch = events.slice(at, at + limits.eventsPerRequest);
      receipt = sumOf(receipt, await engine.append(batch, true));
    }
    const isIdle = name === undefined &&
      state?.log?.waiting.length === held.state?.log?.waiting.length;
    if (state !== undefined && !isIdle) await engine.streams.save(held, () => this.#allowed(state));
    skipped += edges.length - events.length;
    if (skipped > 0) this.#skipped.set(held.key, (this.#skipped.get(held.key) ?? 0) + skipped);
    return { receipt, remarks };
  }

  #admit(edge: NamedEdge, ordinal: number, onInvalid: (refusal: Error) => void) {
    let event: StoredEvent | undefined;
    try {
      event = this.parts.intake.admit(edge, ordinal);
    } catch (error) {
      onInvalid(error as Error);
    }
    return event;
  }

  #allowed(state: StreamState): StreamState {
    const { engine, intake: { aliases, local: { region } } } = this.parts;
    const { horizon, erased: { vertices, ids } } = engine.log.current;
    const retained = withoutOlder(state, horizon);
    return vertices.size + ids.size === 0 ? retained : withoutErased(retained, {
      isName: (name) => aliases.namesOf(name).some((alias) => vertices.covers(alias)),
      isId: (id) => ids.covers(id),
      region,
    });
  }

  // A store that cannot write says so in `trouble`, and the next tick tries again.
  #tick(): void {
    this.#tidying ??= this.tidy(Date.now() / 1000).catch((error) => {
      if (!(error instanceof MonitorError)) throw error;
    }).finally(() => this.#tidying = undefined);
  }

  #withState(key: string, work: (held: HeldStream, state: StreamState) => Promise<void>) {
    return this.#inTurn(key, async () => {
      const held = this.parts.engine.streams.get(key);
      if (held.state !== undefined) await work(held, held.state);
    });
  }

  #inTurn<T>(key: string, work: () => Promise<T>): Promise<T> {
    if (this.#isStopped) return Promise.reject(closed());
    const done = Promise.resolve(this.#turns.get(key)).then(work);
    const turn = done.catch(() => {}).finally(() => {
      if (this.#turns.get(key) === turn) this.#turns.delete(key);
    });
    this.#turns.set(key, turn);
    return done;
  }
}
