import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../values/input_error.ts";
import { withoutSecrets } from "../secrets.ts";
import type { Tenant } from "./tenant.ts";

const TRACES = "/v1.0/admin/exchange/tracing/messageTraces";
const SCOPE = "https://graph.microsoft.com/.default";
const PAGE_ROWS = 5000;
const TIMEOUT_MS = 120_000;
/** Without Retry-After, the waits of this many tries outlast the five minutes of Graph's quota. */
const THROTTLED_TRIES = 10;
const FAILED_TRIES = 3;
const LONGEST_WAIT_SECONDS = 3600;
const REMEDIES: Readonly<Record<number, string>> = {
  401: "create the service principal of the app 8bd644d1-64a1-4d4b-ae52-2e0cbf64e373, which " +
    "can take hours to work",
  403: "grant the app ExchangeMessageTrace.Read.All, with an admin's consent",
};

/** One recipient of one mail. Its other fields are for the reader. */
export interface Row {
  readonly id?: string;
  readonly messageId?: string;
  readonly recipientAddress?: string;
  readonly receivedDateTime?: string;
  readonly status?: string;
}

/** A time from `from` to `to`, both included, in whole seconds. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

interface Answer {
  readonly status: number;
  readonly body: {
    readonly value?: unknown;
    readonly "@odata.nextLink"?: string;
    readonly access_token?: string;
    readonly expires_in?: number;
    readonly error?: { readonly message?: string };
    readonly error_description?: string;
  };
}

/** A client of the message trace. It keeps a token, and waits when it is throttled. */
export class Graph {
  #token: string | undefined;
  #renewAt = 0;
  #clockAheadMs = 0;

  constructor(private readonly tenant: Tenant, private readonly signal: AbortSignal) {}

  /** The second that it is by Microsoft's clock, since Graph refuses a window that ends after it. */
  async now(): Promise<number> {
    await this.#validToken();
    return Math.floor((Date.now() + this.#clockAheadMs) / 1000);
  }

  /** The rows of a window a page at a time, perhaps only those of one status. */
  async *pages({ from, to }: Window, status?: string): AsyncGenerator<Row[]> {
    const { graphUrl } = this.tenant;
    const filter = `receivedDateTime ge ${dateOf(from)} and receivedDateTime le ${dateOf(to)}` +
      (status === undefined ? "" : ` and status eq '${status}'`);
    let link: string | undefined = `${graphUrl}${TRACES}?$filter=${
      encodeURIComponent(filter)
    }&$top=${PAGE_ROWS}`;
    while (link) {
      if (URL.parse(link)?.origin !== graphUrl) {
        throw new Error(`Graph's next page is not at ${graphUrl}, so it is not asked for`);
      }
      const page: Answer["body"] = await this.#page(link);
      if (!Array.isArray(page.value)) throw new Error(`${graphUrl} answered with no list of rows`);
      yield page.value.map((row) => Object(row));
      if (page["@odata.nextLink"] === link) throw new Error("Graph's next page is the same page");
      link = page["@odata.nextLink"];
    }
  }

  async #page(link: string): Promise<Answer["body"]> {
    const get = () =>
      this.#send(link, async () => ({
        headers: { Authorization: `Bearer ${await this.#validToken()}` },
      }));
    let answer = await get();
    if (answer.status === 401) {
      this.#renewAt = 0;
      answer = await get();
    }
    if (answer.status === 200) return answer.body;
    const remedy = REMEDIES[answer.status] ?? "check LIGHTCONE_MICROSOFT_GRAPH_URL and the tenant";
    throw new InputError(`Graph refused the trace (${this.#causeOf(answer)}); ${remedy}`);
  }

  async #validToken(): Promise<string> {
    if (Date.now() < this.#renewAt) return this.#token!;
    const { id, loginUrl, clientId: client_id, clientSecret: client_secret } = this.tenant;
    const form = { grant_type: "client_credentials", scope: SCOPE, client_id, client_secret };
    const request = { method: "POST", body: new URLSearchParams(form) };
    const answer = await this.#send(`${loginUrl}/${id}/oauth2/v2.0/token`, () => request);
    const { access_token: token, expires_in: seconds } = answer.body;
    if (typeof token !== "string") {
      throw new InputError(
        `Microsoft refused the login (${this.#causeOf(answer)}); check the tenant, ` +
          "LIGHTCONE_MICROSOFT_CLIENT_ID and LIGHTCONE_MICROSOFT_CLIENT_SECRET, which expires",
      );
    }
    this.#renewAt = Date.now() + 0.9 * (Number(seconds) || 60) * 1000;
    return this.#token = token;
  }

  /** Sends a request until it is neither throttled nor failed, and throws if that takes too long. */
  async #send(url: string, request: () => RequestInit | Promise<RequestInit>): Promise<Answer> {
    for (let tries = 1;; tries++) {
      const fetched = await this.#fetch(url, await request()).catch((error) => {
        if (tries >= FAILED_TRIES || this.signal.aborted) throw error;
      });
      if (fetched === undefined) {
        await sleep(1000, undefined, { signal: this.signal });
        continue;
      }
      const { retryAfter, ...answer } = fetched;
      const isThrottled = answer.status === 429;
      if (!isThrottled && answer.status < 500) return answer;
      if (tries >= (isThrottled ? THROTTLED_TRIES : FAILED_TRIES)) {
        const remedy = isThrottled
          ? "all the tenant's apps share 100 requests in 5 minutes, so ask less often with ?every="
          : "check Microsoft's service health";
        throw new Error(`${new URL(url).host} is unavailable (${answer.status}); ${remedy}`);
      }
      const seconds = Math.min(retryAfter ?? 2 ** (tries - 1), LONGEST_WAIT_SECONDS);
      await sleep(seconds * 1000, undefined, { signal: this.signal });
    }
  }

  async #fetch(url: string, request: RequestInit): Promise<Answer & { retryAfter?: number }> {
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(new Error("no answer in time")), TIMEOUT_MS);
    try {
      // A redirect would carry the secret or the token to wherever it points.
      const signal = AbortSignal.any([this.signal, timeout.signal]);
      const response = await fetch(url, { ...request, redirect: "manual", signal });
      const date = Date.parse(response.headers.get("Date") ?? "");
      if (!Number.isNaN(date)) this.#clockAheadMs = date - Date.now();
      const retryAfter = secondsUntil(response.headers.get("Retry-After"), date || Date.now());
      return { status: response.status, body: jsonIn(await response.text()), retryAfter };
    } catch (error) {
      // Only the innermost cause is the same from one try to the next.
      const { message } = ((error as Error).cause ?? error) as Error;
      const cause = this.#quoted(message.replace(/^error sending request.*?\): /, ""));
      throw new Error(`${new URL(url).host} cannot be reached (${cause}); check the network`);
    } finally {
      clearTimeout(timer);
    }
  }

  #causeOf({ status, body }: Answer): string {
    const text = body.error_description ?? body.error?.message;
    if (typeof text !== "string") return String(status);
    return `${status}, ${this.#quoted(text.replace(/\s*Trace ID:.*/s, ""))}`;
  }

  // The id and the secret may have been swapped.
  #quoted(text: string): string {
    return withoutSecrets(text, [this.tenant.clientSecret, this.tenant.clientId, this.#token]);
  }
}

function dateOf(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}

function secondsUntil(retryAfter: string | null, nowMs: number): number | undefined {
  if (retryAfter === null) return undefined;
  if (/^\d+$/.test(retryAfter)) return Number(retryAfter);
  return Math.max(0, Date.parse(retryAfter) - nowMs) / 1000 || undefined;
}

function jsonIn(text: string): Answer["body"] {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
