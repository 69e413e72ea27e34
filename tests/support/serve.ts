import { equal, ok } from "../deps/assert.ts";
import { setTimeout as sleep } from "node:timers/promises";
import type { Snapshot } from "../../streams/monitor/contract/answers.ts";
import type { Receipt } from "../../streams/monitor/contract/store.ts";
import { cli, type Outcome, type ProcessOptions, Running } from "./cli.ts";

/** How to start a server. */
export interface ServeOptions extends ProcessOptions {
  /** Turns the command into one that wraps it, such as a shell that sets a limit first. */
  readonly wrap?: (command: string[]) => string[];
}

/** A running `lightcone serve`, and a client of it. `await using` kills it. */
export class Server implements AsyncDisposable {
  private constructor(
    readonly process: Running,
    readonly url: string,
    private readonly token: string | undefined,
  ) {}

  /** Runs a command that serves, and waits until it prints its address. */
  static async start(command: readonly string[], options: ProcessOptions = {}): Promise<Server> {
    const env = { LIGHTCONE_TOKEN: "", ...options.env };
    const running = new Running(command, { ...options, env });
    const line = await running.stdout.next().catch(async () => {
      await running.endInput();
      throw new Error(`The server did not start: ${(await running.outcome()).stderr}`);
    });
    return new Server(running, /http:\/\/\S+/.exec(line)![0], env.LIGHTCONE_TOKEN || undefined);
  }

  /** Sends `"GET /path"` or the like, with the token if there is one, and a body as JSON. */
  send(route: string, body?: unknown): Promise<Response> {
    const [method, path] = route.split(" ");
    const headers = this.token === undefined ? {} : { Authorization: `Bearer ${this.token}` };
    const init = { method, headers, body: JSON.stringify(body) } as RequestInit;
    return fetch(this.url + path, init);
  }

  /** The status of a request. */
  async status(route: string, body?: unknown): Promise<number> {
    const response = await this.send(route, body);
    await response.body?.cancel();
    return response.status;
  }

  /** The answer to a request that must succeed. */
  async json<Answer>(route: string, body?: unknown): Promise<Answer> {
    const response = await this.send(route, body);
    const text = await response.text();
    ok(response.ok, `${route}: ${response.status} ${text}`);
    return JSON.parse(text || "null");
  }

  /** Posts events, which must be acknowledged. */
  post(events: unknown): Promise<Receipt> {
    return this.json("POST /events", events);
  }

  /** The first 10,000 arrivals of a watch. */
  snapshot(id = "default"): Promise<Snapshot> {
    return this.json(`GET /watches/${id}?limit=10000`);
  }

  /** The value of a metric, whose name may have labels. */
  async metric(name: string): Promise<number> {
    const lines = (await (await this.send("GET /metrics")).text()).split("\n");
    return Number(lines.find((line) => line.startsWith(`lightcone_${name} `))?.split(" ").at(-1));
  }

  /** Ends it with a signal. After any but SIGKILL it must exit with 0. */
  async stop(signal: Deno.Signal = "SIGTERM"): Promise<Outcome> {
    this.process.kill(signal);
    const outcome = await this.process.outcome();
    if (signal !== "SIGKILL") equal(outcome.code, 0, outcome.stderr);
    await this.process.endInput();
    return outcome;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.process[Symbol.asyncDispose]();
  }
}

/** Starts `lightcone serve` on a free port. Arguments in one string are split at spaces. */
export function serve(args: string | readonly string[] = [], options: ServeOptions = {}) {
  const { wrap = (command) => command } = options;
  const words = typeof args === "string" ? args.split(" ") : args;
  return Server.start(wrap(cli(["serve", "--port", "0", ...words])), options);
}

/** Asks again and again until the answer is true, and fails after a generous minute. */
export async function until(holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + 60_000; !await holds(); await sleep(25)) {
    ok(Date.now() < deadline, `It never came true that ${holds}`);
  }
}

/** Reads a server's log up to the next line that matches. */
export async function logged(server: Server, pattern: RegExp): Promise<string> {
  for (;;) {
    const line = await server.process.stderr.next();
    if (pattern.test(line)) return line;
  }
}
