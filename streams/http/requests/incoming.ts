import type { Context } from "../../deps/hono.ts";
import type { AppParts } from "../app_parts.ts";
import type { ByteBudget, Lease } from "../byte_budget.ts";
import { HttpError } from "../errors.ts";
import { type Settings, theLimit } from "../options.ts";

const MIB = 1 << 20;
// Taking a short body whole is much faster than reading it as a stream.
const SHORT_BODY = 64 << 10;
// The client is still sending, so the connection cannot serve another request.
const CLOSE = { Connection: "close" };

/** Runs `work` on a request's body, and then returns what it held to the budget. */
export async function withBody<Result>(
  c: Context,
  parts: AppParts,
  work: (body: IncomingBody) => Promise<Result>,
): Promise<Result> {
  const body = new IncomingBody(c, parts);
  try {
    return await work(body);
  } finally {
    body.close();
  }
}

/** A request's body as it comes in, under a deadline and within the budget. */
export class IncomingBody {
  readonly settings: Settings;
  /** Bytes taken from the client so far. */
  size = 0;
  /** Sees all of them. */
  onChunk: ((chunk: Uint8Array) => void) | undefined;
  readonly #budget: ByteBudget;
  readonly #lease: Lease;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #isTaken = false;
  #failure: HttpError | undefined;
  #interrupt: (failure: HttpError) => void = () => {};
  // Only time spent waiting for the client counts, so a slow store does not run its deadline down.
  #waitedMs = 0;

  constructor(readonly context: Context, { settings, budget }: AppParts) {
    this.settings = settings;
    this.#budget = budget;
    this.#lease = budget.lease(() => this.#fail(budget.refusal()));
  }

  /** The next bytes as they were sent, or nothing at the end. Throws once they exceed `limit`. */
  async next(limit: "bodyBytes" | "fileBytes"): Promise<Uint8Array | undefined> {
    if (this.#failure !== undefined) throw this.#failure;
    if (this.#isTaken) return undefined;
    const { req } = this.context;
    const isChunked = req.header("Transfer-Encoding") !== undefined;
    const declared = Number(req.header("Content-Length"));
    if (declared > this.settings[limit]) throw this.tooLarge(limit);

    // Hono keeps a body that a mounting app's middleware has already read.
    this.#isTaken = this.#reader === undefined &&
      ((declared <= SHORT_BODY && !isChunked) || req.raw.bodyUsed || req.raw.body === null);
    const chunk = this.#isTaken
      ? new Uint8Array(await this.#inTime(req.arrayBuffer()))
      : (await this.#inTime((this.#reader ??= req.raw.body!.getReader()).read())).value;
    if (chunk === undefined) {
      this.#isTaken = true;
      return undefined;
    }

    const mebibytes = Math.floor(this.size / MIB);
    this.size += chunk.length;
    if (this.size > this.settings[limit]) throw this.tooLarge(limit);
    if (this.size >= (mebibytes + 1) * MIB) this.#waitedMs = 0;
    this.#lease.touch();
    this.onChunk?.(chunk);
    return chunk;
  }

  /** Counts bytes that are kept until the request is answered. Throws if there is no room. */
  hold(bytes: number): void {
    if (this.#isTaken) this.#lease.pin();
    if (this.#failure !== undefined) throw this.#failure;
    if (!this.#lease.add(bytes)) throw this.#budget.refusal();
  }

  tooLarge(limit: "bodyBytes" | "fileBytes"): HttpError {
    const remedy = limit === "bodyBytes" ? "in parts, or a file with ?resumable" : "in parts";
    return new HttpError(
      413,
      `The body exceeds ${theLimit(limit, this.settings)}; send it ${remedy}`,
    );
  }

  // The reader is not cancelled, since that could close the connection before the answer is sent.
  close(): void {
    this.#lease.release();
    if (!this.#isTaken) this.#fail(cutShort());
  }

  #inTime<Value>(arrival: Promise<Value>): Promise<Value> {
    const began = performance.now();
    const leftMs = this.settings.bodySeconds * 1000 - this.#waitedMs;
    const timer = setTimeout(() => this.#fail(this.#tooSlow()), Math.max(leftMs, 0));
    return new Promise<Value>((resolve, reject) => {
      this.#interrupt = reject;
      arrival.then(resolve, () => this.#fail(cutShort()));
    }).finally(() => {
      clearTimeout(timer);
      this.#waitedMs += performance.now() - began;
    });
  }

  #fail(failure: HttpError): void {
    this.#interrupt(this.#failure ??= failure);
  }

  #tooSlow(): HttpError {
    const limit = theLimit("bodySeconds", this.settings);
    return new HttpError(408, `Each MiB of a body must come within ${limit}; send it again`, CLOSE);
  }
}

function cutShort(): HttpError {
  return new HttpError(400, "The body was cut short; send it again");
}
