export const APP = { clientId: "11111111-app", clientSecret: "s3cret~value" };
export const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];

const TRACES = "/v1.0/admin/exchange/tracing/messageTraces";
const DATE = String.raw`(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ)`;
const FILTER = new RegExp(
  `^receivedDateTime ge ${DATE} and receivedDateTime le ${DATE}(?: and status eq '(\\w+)')?$`,
);

/** Microsoft's login and message trace on loopback, as their documentation describes them. */
export class GraphStandIn implements AsyncDisposable {
  readonly rows = [];
  /** The largest page. A service may give fewer rows than were asked for. */
  pageRows = 5000;
  /** Seconds by which its clock is ahead. */
  ahead = 0;
  /** A token is good for this many requests. */
  tokenUses = Infinity;
  /** Every so many requests are throttled. */
  throttlesEvery = Infinity;
  retryAfter = 0;
  /** Answers in its place, if it gives a response. */
  intercept = (_request: Request): Response | undefined => undefined;
  readonly counts = { logins: 0, requests: 0, throttled: 0, tooSoon: 0, invalid: 0 };
  readonly #uses = new Map<string, number>();
  #throttledUntil = 0;
  readonly #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const response = this.intercept(request) ?? await this.#answer(request);
      response.headers.set("Date", new Date(this.now * 1000).toUTCString());
      return response;
    },
  );
  readonly url = `http://127.0.0.1:${this.#server.addr.port}`;
  readonly options = { ...APP, loginUrl: this.url, graphUrl: this.url };
  readonly env = {
    LIGHTCONE_MICROSOFT_CLIENT_ID: APP.clientId,
    LIGHTCONE_MICROSOFT_CLIENT_SECRET: APP.clientSecret,
    LIGHTCONE_MICROSOFT_LOGIN_URL: this.url,
    LIGHTCONE_MICROSOFT_GRAPH_URL: this.url,
  };

  get now(): number {
    return Date.now() / 1000 + this.ahead;
  }

  /** Adds the row of a mail from ann that was received some seconds ago. */
  add(to: string, ago: number, fields = {}) {
    const row = {
      id: crypto.randomUUID(),
      senderAddress: "ann@example.com",
      recipientAddress: `${to}@example.com`,
      messageId: `<${this.rows.length}@example.com>`,
      receivedDateTime: new Date((this.now - ago) * 1000).toISOString(),
      subject: "RE: The Plan",
      size: 45678,
      fromIP: "192.0.2.1",
      toIP: "",
      status: "delivered",
      ...fields,
    };
    this.rows.push(row);
    return row;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server.shutdown();
  }

  async #answer(request: Request): Promise<Response> {
    const url = new URL(request.url);
    if (url.pathname === "/contoso.example/oauth2/v2.0/token") {
      return this.#logIn(new URLSearchParams(await request.text()));
    }
    if (url.pathname !== TRACES) return failure(404, "Resource not found");
    const token = request.headers.get("Authorization")?.replace("Bearer ", "");
    if (!(this.#uses.get(token) < this.tokenUses)) return failure(401, "The token is expired");
    if (Date.now() < this.#throttledUntil) this.counts.tooSoon++;
    if (++this.counts.requests % this.throttlesEvery === 0) {
      this.counts.throttled++;
      this.#throttledUntil = Date.now() + this.retryAfter * 1000 - 20;
      return failure(429, "Too many requests", { "Retry-After": String(this.retryAfter) });
    }
    this.#uses.set(token, this.#uses.get(token) + 1);
    return this.#page(url);
  }

  #logIn(form: URLSearchParams): Response {
    const isRight = form.get("client_id") === APP.clientId &&
      form.get("client_secret") === APP.clientSecret &&
      form.get("grant_type") === "client_credentials" &&
      form.get("scope") === "https://graph.microsoft.com/.default";
    if (!isRight) {
      const description = `AADSTS7000215: Invalid client secret ${form.get("client_secret")}.`;
      const body = { error: "invalid_client", error_description: `${description} Trace ID: 1` };
      return Response.json(body, { status: 401 });
    }
    const token = `token-${++this.counts.logins}`;
    this.#uses.set(token, 0);
    return Response.json({ token_type: "Bearer", expires_in: 3599, access_token: token });
  }

  #page(url: URL): Response {
    const [, start, end, status] = FILTER.exec(url.searchParams.get("$filter")) ?? [];
    const [from, to] = [start, end].map((date) => Date.parse(date) / 1000);
    const top = Number(url.searchParams.get("$top") ?? 1000);
    const isValid = from <= to && to - from <= 10 * DAY && from >= this.now - 90 * DAY &&
      to <= this.now && top >= 1 && top <= 5000;
    if (!isValid) {
      this.counts.invalid++;
      return failure(400, "The query is invalid");
    }
    const [earliest, latest] = [from, to].map((time) => new Date(time * 1000).toISOString());
    const rows = this.rows
      .filter(({ receivedDateTime: date }) => date >= earliest && date <= latest)
      .filter((row) => row.status === (status ?? row.status))
      .sort((a, b) => a.receivedDateTime < b.receivedDateTime ? 1 : -1);
    const skipped = Number(url.searchParams.get("$skiptoken"));
    const next = skipped + Math.min(top, this.pageRows);
    url.searchParams.set("$skiptoken", String(next));
    const link = next < rows.length ? { "@odata.nextLink": url.href } : {};
    return Response.json({ value: rows.slice(skipped, next), ...link });
  }
}

export function failure(status: number, message: string, headers = {}): Response {
  return Response.json({ error: { code: String(status), message } }, { status, headers });
}
