import type { ByteBudget, Lease } from "./byte_budget.ts";

// The server keeps what it was handed until the client reads it, beyond the budget's reach.
const PIECE_BYTES = 16 << 10;
const ENCODER = new TextEncoder();

export interface SendHooks {
  /** The client has read everything, and wants more. */
  onEmpty(): void;
  /** The client has left, or was evicted. What is written from then on is dropped. */
  onAbandoned(): void;
}

/** Text on its way to a client, within the budget. An evicted client's stream ends where it is. */
export class SendQueue {
  readonly stream: ReadableStream<Uint8Array>;
  /** Bytes that wait. */
  size = 0;
  readonly #lease: Lease;
  #waiting: Uint8Array[] = [];
  #sentOfFirst = 0;
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #state: "open" | "ending" | "closed" = "open";
  #isWanted = false;

  constructor(budget: ByteBudget, private readonly hooks: SendHooks) {
    this.#lease = budget.lease(() => this.#evict());
    this.stream = new ReadableStream<Uint8Array>({
      start: (controller) => void (this.#controller = controller),
      pull: () => {
        this.#isWanted = true;
        if (this.size === 0) hooks.onEmpty();
        this.#handOver();
      },
      cancel: () => this.#abandon(),
    }, { highWaterMark: 0 });
  }

  write(text: string): void {
    if (this.#state !== "open") return;
    const bytes = ENCODER.encode(text);
    if (!this.#lease.add(bytes.length)) return this.#evict();
    this.#waiting.push(bytes);
    this.size += bytes.length;
    this.#handOver();
  }

  /** Ends the stream once the client has read what waits. */
  end(): void {
    if (this.#state === "open") this.#state = "ending";
    this.#handOver();
  }

  #handOver(): void {
    if (this.#isWanted && this.size > 0) {
      this.#isWanted = false;
      this.#controller.enqueue(this.#takePiece());
    }
    if (this.#state !== "ending" || this.size > 0) return;
    this.#state = "closed";
    this.#controller.close();
  }

  // A piece is a copy, since a view would keep the whole of a long update alive.
  #takePiece(): Uint8Array {
    const [first] = this.#waiting;
    const piece = first.slice(this.#sentOfFirst, this.#sentOfFirst + PIECE_BYTES);
    this.#sentOfFirst += piece.length;
    this.size -= piece.length;
    this.#lease.touch();
    if (this.#sentOfFirst >= first.length) {
      this.#sentOfFirst = 0;
      this.#lease.add(-this.#waiting.shift()!.length);
    }
    return piece;
  }

  #evict(): void {
    this.#abandon();
    this.#controller.close();
  }

  #abandon(): void {
    this.#state = "closed";
    this.#waiting = [];
    this.size = 0;
    this.#lease.release();
    this.hooks.onAbandoned();
  }
}
