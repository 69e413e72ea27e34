import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "../../http/telemetry.ts";
import { MonitorError } from "../../monitor/contract/monitor_error.ts";
import { quoted } from "../../values/escape.ts";
import type { Plan } from "./plan.ts";
import { SpareDescriptors } from "./spare_descriptors.ts";

type Handler = (request: Request) => Response | Promise<Response>;

// Together under the ten seconds that `docker stop` waits. Only a slow alert's receiver adds more.
const REQUEST_GRACE_MS = 5000;
const CONNECTION_GRACE_MS = 2000;
const RETRY_MS = 100;
const TRIES_BEFORE_CLOSING = 20;

/** An HTTP server that takes its port first, and its handler once there is one. */
export class Listener {
  #server: Deno.HttpServer<Deno.NetAddr>;
  // It ends the connections of that server, and of those before it that no longer accept any.
  #cutOff = new AbortController();
  readonly #spare = new SpareDescriptors();
  readonly #handler = Promise.withResolvers<Handler>();
  #unanswered = 0;
  #isDraining = false;
  #onIdle = () => {};

  /** Takes the port, or throws in plain words. */
  constructor(private readonly address: Plan["address"], private readonly log: Log) {
    muteSignalAdvice();
    this.#spare.take();
    try {
      this.#server = this.#listen(address.port);
    } catch (cause) {
      const place = `port ${address.port} of ${quoted(address.hostname)}`;
      throw new Error(`cannot listen on ${place}: ${explain(cause)}`, { cause });
    }
  }

  get url(): string {
    const { hostname } = this.address;
    const host = hostname.includes(":") ? `[${hostname}]` : hostname;
    return `http://${host}:${this.#server.addr.port}`;
  }

  /** Answers requests from now on, and those that have waited. */
  handleWith(handler: Handler): void {
    this.#handler.resolve(handler);
  }

  /** Takes no more requests, answers those in hand, runs `close`, and lets responses finish. */
  async drain(close: () => Promise<void>): Promise<void> {
    // Deno's shutdown cuts off the bodies that are still coming in, so it goes last.
    this.#isDraining = true;
    await this.#untilIdle(REQUEST_GRACE_MS);
    await close();
    await Promise.race([this.#server.shutdown().catch(() => {}), sleep(CONNECTION_GRACE_MS)]);
  }

  async #untilIdle(mostMs: number): Promise<void> {
    if (this.#unanswered === 0) return;
    await Promise.race([new Promise<void>((go) => this.#onIdle = go), sleep(mostMs)]);
  }

  #listen(port: number): Deno.HttpServer<Deno.NetAddr> {
    const server = Deno.serve({
      ...this.address,
      port,
      signal: this.#cutOff.signal,
      onListen() {},
      onError: (error) => this.#brokeOff(error),
    }, (request) => this.#answer(request));
    server.finished.catch((error) => this.#recover(error));
    return server;
  }

  // Deno tells here of a response whose body failed, and would otherwise print that itself.
  #brokeOff(error: unknown): Response {
    if (error instanceof MonitorError) {
      this.log.write({ level: "warning", event: "broken-off", message: error.message });
    } else this.log.failure(error);
    return new Response(null, { status: 500 });
  }

  // Deno stops listening for good when it cannot accept a connection, as when descriptors run out.
  // The open connections go on. It cannot close only some, so all go unless enough leave soon.
  async #recover(error: Error): Promise<void> {
    const warn = (message: string) =>
      this.log.write({ level: "warning", event: "accept-failed", message });
    this.#spare.release();
    const remedy = "If it recurs, raise the limit on open files (LimitNOFILE)";
    warn(`Cannot accept connections (${error.message}). ${remedy}`);
    for (let tries = 1;; tries++) {
      await sleep(RETRY_MS);
      if (this.#isDraining || this.#listenAgain()) return;
      if (tries !== TRIES_BEFORE_CLOSING) continue;
      warn("Closing all connections, to make room for new ones");
      this.#cutOff.abort();
      this.#cutOff = new AbortController();
    }
  }

  #listenAgain(): boolean {
    if (!this.#spare.take()) return false;
    try {
      this.#server = this.#listen(this.#server.addr.port);
      return true;
    } catch {
      this.#spare.release();
      return false;
    }
  }

  async #answer(request: Request): Promise<Response> {
    if (this.#isDraining) {
      const init = { status: 503, headers: { "Retry-After": "1", "Connection": "close" } };
      return Response.json({ error: "The monitor is shutting down; try again" }, init);
    }
    this.#unanswered++;
    try {
      return await (await this.#handler.promise)(request);
    } finally {
      if (--this.#unanswered === 0) this.#onIdle();
    }
  }
}

// Deno warns any server that looks at a request's signal of a trap that the app already avoids.
// The line would only puzzle an operator, and would not be JSON.
function muteSignalAdvice(): void {
  const { warn } = console;
  console.warn = (...parts) => {
    if (!String(parts[0]).startsWith("Deno.serve: request.signal aborts")) warn(...parts);
  };
}

function explain(error: unknown): string {
  const { AddrInUse, AddrNotAvailable, PermissionDenied } = Deno.errors;
  if (error instanceof AddrInUse) return "it is in use; choose another --port, or 0 for any";
  if (error instanceof PermissionDenied) return "that is not permitted; choose a --port over 1023";
  if (error instanceof AddrNotAvailable) return "this machine has no such address; check --host";
  return (error as Error).message;
}
