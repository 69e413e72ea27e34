import { ReaderNotices } from "./reader_notices.ts";

/** A route as it is declared, so that its path holds no name. */
export interface Route {
  readonly method: string;
  readonly path: string;
}

/** Stands for all paths and methods that have no route, since clients can make up any number. */
export const UNKNOWN_ROUTE: Route = { method: "other", path: "other" };

/** Something for the operator to know. It holds no name and no secret. */
export interface LogEntry {
  readonly level: "info" | "warning" | "error";
  /** The kind of entry, for a program to select by. */
  readonly event: string;
  readonly message: string;
  readonly fields?: Readonly<Record<string, string | number>>;
}

export interface Log {
  write(entry: LogEntry): void;
  /** Records an error that nothing foresaw. */
  failure(error: unknown): void;
}

/** Without `serve`'s log, only failures are told. An app's owner has a log of their own. */
const FAILURES_ONLY: Log = { write() {}, failure: (error) => console.error(error) };

// A refusal's own text quotes what was sent, so the log has these in its place.
const REASONS: Readonly<Record<number, string>> = {
  400: "the request is not valid",
  401: "the token or credentials are missing or wrong",
  403: "the token, host or origin is not allowed",
  404: "there is no such route, watch or vertex",
  405: "the route does not take that method",
  406: "the event can never be stored",
  408: "the body came too slowly",
  409: "there is no room for it",
  412: "the watch is not at the version that the request expects",
  413: "it is too large",
  415: "its type or encoding is unknown",
  422: "an event is older than what is retained",
  503: "the monitor cannot take it now",
};
const BAD_PROOF = "the signature or credentials are wrong; check the provider's secret";

/** Requests that take all the data away leave a line, even when they succeed. */
const AUDITED: Readonly<Record<string, Omit<LogEntry, "level">>> = {
  "GET /events": { event: "export", message: "An export of the events began" },
  "GET /backup": { event: "backup", message: "A backup began" },
};

/** What an app counts for its metrics, and tells its log. */
export class Telemetry {
  readonly requests: Map<Route, Map<number, number>> = new Map();
  readonly webhookRefusals: Map<string, number> = new Map();
  readonly readerNotices: ReaderNotices = new ReaderNotices();
  skippedRows = 0;
  senderlessDeliveries = 0;
  openStreams = 0;

  constructor(readonly log: Log = FAILURES_ONLY) {}

  /** Counts a request. `error` is why it was refused, if it was. */
  answered(route: Route, status: number, error?: unknown): void {
    if (!this.requests.has(route)) this.requests.set(route, new Map());
    increment(this.requests.get(route)!, status);
    if (status >= 400) return this.#refused(route, status, error);
    const audited = AUDITED[`${route.method} ${route.path}`];
    if (audited !== undefined) this.log.write({ level: "info", ...audited });
  }

  /** Counts rows of an input that could not be read. `input` says which kind of input. */
  skipped(input: string, rows = 1): void {
    this.skippedRows += rows;
    const message = `Skipped a row of ${input} that could not be read`;
    for (let row = 0; row < rows; row++) {
      this.log.write({ level: "warning", event: "row-skipped", message });
    }
  }

  #refused(route: Route, status: number, error: unknown): void {
    const provider = /^\/hooks\/(.+)/.exec(route.path)?.[1];
    if (provider !== undefined) increment(this.webhookRefusals, provider);
    if (status === 500) return this.log.failure(error);
    const isBadProof = provider !== undefined && (status === 401 || status === 403);
    const reason = (isBadProof ? BAD_PROOF : REASONS[status]) + limitNamedBy(error, status);
    const request = route === UNKNOWN_ROUTE ? "a request" : `${route.method} ${route.path}`;
    this.log.write({
      level: "warning",
      event: provider === undefined ? "request-refused" : "webhook-refused",
      message: `Refused ${request} with ${status}: ${reason}`,
      fields: { method: route.method, route: route.path, status, ...provider && { provider } },
    });
  }
}

// The text of a 400, 403 or 404 may quote anything that the client sent, even these words.
function limitNamedBy(error: unknown, status: number): string {
  if (![408, 409, 413, 503].includes(status)) return "";
  const limit = /the limit "\w+" \(\d+\)/.exec(String(error))?.[0];
  return limit === undefined ? "" : `, by ${limit}`;
}

function increment<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}
