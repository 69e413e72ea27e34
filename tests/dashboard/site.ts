import { equal } from "../deps/assert.ts";
import type { Hono } from "../../streams/deps/hono.ts";
import { type AppOptions, createApp } from "../../streams/http/app.ts";
import { Monitor } from "../../streams/monitor/monitor.ts";
import type { Message, MonitorOptions } from "../../streams/monitor/contract/requests.ts";

/** Messages from text such as `"a b 1, b c 2"`. */
export function messages(text: string): Message[] {
  return text.split(", ").map((edge) => edge.split(" "))
    .map(([from, to, time]) => ({ from, to, time: Number(time) }));
}

/** The paper's example graph. */
export const PAPER: Message[] = messages(
  "a b 1, f h 2, a f 3, b c 4, f c 5, a b 6, c b 6, a f 7, b c 7, b a 8, f g 8, g a 9",
);

/** How a site is set up. */
export interface SiteOptions {
  readonly monitor?: MonitorOptions;
  readonly app?: AppOptions;
  /** Puts the app inside another. */
  readonly wrap?: (app: Hono) => Hono;
  readonly port?: number;
}

/** A monitor and its app on loopback. `await using` stops both. */
export class Site implements AsyncDisposable {
  readonly monitor: Monitor;
  readonly port: number;
  readonly url: string;
  readonly #server: Deno.HttpServer<Deno.NetAddr>;

  constructor({ monitor, app, wrap = (app) => app, port = 0 }: SiteOptions = {}) {
    this.monitor = new Monitor(monitor);
    const { fetch } = wrap(createApp(this.monitor, app));
    this.#server = Deno.serve({ hostname: "127.0.0.1", port, onListen() {} }, fetch);
    this.port = this.#server.addr.port;
    this.url = `http://127.0.0.1:${this.port}/`;
  }

  /** A site whose watch `w` follows the paper's example from `a`, since 2. */
  static async ofPaper(options?: SiteOptions): Promise<Site> {
    const site = new Site(options);
    await site.monitor.ingest(PAPER);
    await site.monitor.watch("w", { sources: "a", since: 2 });
    return site;
  }

  /** Posts events as a client would. */
  async post(events: readonly Message[]): Promise<void> {
    const headers = { "content-type": "application/json" };
    const body = JSON.stringify(events);
    const response = await fetch(`${this.url}events`, { method: "POST", headers, body });
    equal(response.status, 200, await response.text());
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.monitor.close();
    await this.#server.shutdown();
  }
}
