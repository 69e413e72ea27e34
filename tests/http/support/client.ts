import assert from "node:assert/strict";
import { type AppOptions, createApp, Monitor, type MonitorOptions } from "../../../mod.ts";
import type { Hono } from "../../../streams/deps/hono.ts";
import { MonitorError } from "../../../streams/monitor/contract/monitor_error.ts";
import { MemoryStore } from "../../../streams/monitor/stores/memory_store.ts";
import type { Store } from "../../../streams/monitor/contract/store.ts";
import { edges } from "../../support/scenarios.ts";

const FULL = "The disk of private.db is full";

/** An app over its own monitor, asked in process. */
export class Client {
  readonly monitor: Monitor;
  app: Hono;

  constructor(options: AppOptions = {}, monitorOptions: MonitorOptions = {}) {
    this.monitor = new Monitor(monitorOptions);
    this.app = createApp(this.monitor, options);
  }

  /** Sends `"METHOD /path"`. A body that is not text, bytes or a form goes as JSON. */
  async send(line: string, body?: unknown, headers: HeadersInit = {}): Promise<Response> {
    const [method, path] = line.split(" ");
    const isRaw = typeof body === "string" ||
      [Uint8Array, ReadableStream, URLSearchParams, FormData].some((kind) => body instanceof kind);
    const content = isRaw ? body as BodyInit : JSON.stringify(body);
    return await this.app.request(path, { method, headers, body: content });
  }

  /** The JSON of a request that must succeed. */
  async json(line: string, body?: unknown, headers?: HeadersInit) {
    const response = await this.send(line, body, headers);
    assert.ok(response.ok, `${line}: ${response.status} ${await response.clone().text()}`);
    return await response.json();
  }

  /** Posts messages written as `a>b@1 b>c@2`. */
  post(messages: string) {
    return this.json("POST /events", edges(messages));
  }

  /** Who is reached from `source`, and when. */
  async reachedFrom(source: string): Promise<Record<string, number>> {
    await this.monitor.watch("probe", { sources: source });
    const { arrivals } = await this.monitor.snapshot("probe");
    return Object.fromEntries(arrivals.map(({ vertex, arrival }) => [vertex, arrival]));
  }

  /** The value of a metric. */
  async metric(name: string): Promise<number> {
    const text = await (await this.send("GET /metrics")).text();
    return Number(new RegExp(`^lightcone_${name} (.+)$`, "m").exec(text)?.[1]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.monitor.close();
  }
}

/** A store whose disk can be filled. */
export function fillableStore(): Store & { isFull: boolean } {
  const store: Store = new MemoryStore();
  const append = store.append.bind(store);
  const fillable = Object.assign(store, { isFull: false });
  store.trouble = () => fillable.isFull ? FULL : undefined;
  store.append = (batches) =>
    fillable.isFull ? Promise.reject(new MonitorError("unavailable", FULL)) : append(batches);
  return fillable;
}

/** Asserts that a request is refused as `{ error }`, and returns the response's headers. */
export async function assertRefused(
  pending: Response | Promise<Response>,
  [status, message]: [number, RegExp],
): Promise<Headers> {
  const response = await pending;
  const text = await response.text();
  assert.equal(response.status, status, text);
  const fields = Object.keys(JSON.parse(text));
  assert.deepEqual(fields.filter((field) => !["line", "options", "taken"].includes(field)), [
    "error",
  ]);
  assert.match(JSON.parse(text).error, message);
  return response.headers;
}

/** Serves an app on a free loopback port. */
export function serve(app: Hono): Deno.HttpServer<Deno.NetAddr> & { url: string } {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, app.fetch);
  return Object.assign(server, { url: `http://127.0.0.1:${server.addr.port}` });
}
