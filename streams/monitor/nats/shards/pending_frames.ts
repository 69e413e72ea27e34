import { Buffer } from "node:buffer";
import { clearTimeout, setImmediate, setTimeout } from "node:timers";
import { headers, type Msg } from "../../../deps/nats.ts";
import { type Observable, Subscription } from "../../../deps/rxjs.ts";
import { MonitorError } from "../../contract/monitor_error.ts";
import type { Link } from "../link.ts";
import { type CallFrame, DROPPED, HOLD_MS, MORE, SILENCE_MS } from "./protocol.ts";

// A caller that lets this many bytes pile up is dropped. One frame may be larger.
const BACKLOG = 16 * 2 ** 20;

/** The owner's end of one call: the frames that its caller has yet to fetch. */
export class PendingFrames {
  /** Unsubscribed when the call is over. */
  readonly running: Subscription = new Subscription(() => clearTimeout(this.#timer));
  readonly #chunks: Uint8Array[] = [];
  #bytes = 0;
  #isComplete = false;
  #request: Msg | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `subject` is where the caller asks for more. */
  constructor(private readonly link: Link, private readonly subject: string) {}

  fill(values: Observable<unknown>): void {
    const complete = () => {
      this.#isComplete = true;
      this.#replySoon();
    };
    this.running.add(values.subscribe({
      next: (value) => this.#push({ value }),
      error: (error) => {
        const code = error instanceof MonitorError ? error.code : undefined;
        this.#push({ error: error?.message ?? String(error), code });
        complete();
      },
      complete,
    }));
  }

  /** Answers a request as soon as there is something to say, or after a while with nothing. */
  fetch(request: Msg): void {
    this.#request = request;
    this.#after(HOLD_MS, () => this.#reply());
    if (this.#bytes > 0 || this.#isComplete) this.#reply();
  }

  /** Ends the call unfinished. The caller may try another node. */
  drop(): void {
    if (this.#request !== undefined) tellDropped(this.link, this.#request);
    this.#request = undefined;
    this.running.unsubscribe();
  }

  #push(frame: CallFrame): void {
    if (this.#bytes > BACKLOG) return this.drop();
    const line = Buffer.from(`${JSON.stringify(frame)}\n`);
    this.#chunks.push(line);
    this.#bytes += line.length;
    this.#replySoon();
  }

  // It waits a turn, so that an answer and its end, or a burst of changes, share one reply.
  #replySoon(): void {
    const request = this.#request;
    if (request !== undefined) setImmediate(() => this.#request === request && this.#reply());
  }

  #reply(): void {
    const request = this.#request;
    if (request === undefined || this.running.closed) return;
    if (this.link.outage !== undefined) return this.drop();
    this.#request = undefined;
    const body = this.#take(Math.min(this.#bytes, this.link.room));
    if (this.#isComplete && this.#bytes === 0) {
      request.respond(body);
      return this.running.unsubscribe();
    }
    const header = headers();
    header.set(MORE, this.subject);
    request.respond(body, { headers: header });
    this.#after(SILENCE_MS, () => this.drop());
  }

  #take(size: number): Uint8Array {
    const chunks = this.#chunks;
    let [whole, left] = [0, size];
    while (whole < chunks.length && chunks[whole].length <= left) left -= chunks[whole++].length;
    const taken = chunks.splice(0, whole);
    if (left > 0) {
      taken.push(chunks[0].subarray(0, left));
      chunks[0] = chunks[0].subarray(left);
    }
    this.#bytes -= size;
    return Buffer.concat(taken);
  }

  #after(ms: number, act: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(act, ms);
  }
}

/** Tells a caller that its call was dropped. */
export function tellDropped(link: Link, request: Msg): void {
  const header = headers();
  header.set(DROPPED, "true");
  if (link.outage === undefined) request.respond("", { headers: header });
}
