import type { Context } from "../deps/hono.ts";
import { MonitorError, WatchChanged } from "../monitor/contract/monitor_error.ts";
import { oldDenoAdvice } from "../values/deno_version.ts";

type ErrorStatus =
  | 400
  | 401
  | 403
  | 404
  | 405
  | 406
  | 408
  | 409
  | 412
  | 413
  | 415
  | 422
  | 500
  | 503;

const STATUSES = {
  "invalid": 400,
  "not-found": 404,
  "full": 409,
  "too-large": 413,
  "too-old": 422,
  "unavailable": 503,
} as const;

/** A request that is refused before it reaches the monitor. The message says what to change. */
export class HttpError extends Error {
  /** What the answer says beside `error`. */
  fields: object = {};

  constructor(
    readonly status: ErrorStatus,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  with(fields: object): this {
    this.fields = { ...this.fields, ...fields };
    return this;
  }
}

/** Answers any error as `{ error }`. */
export function answerError(error: unknown, c: Context): Response {
  const { status, message, headers, fields } = asHttpError(error);
  const retry = status === 503 ? { "Retry-After": "1" } : undefined;
  return c.json({ error: message, ...fields }, status, { ...headers, ...retry });
}

/** The text of an unforeseen error is kept back, since it may name files. */
export function asHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof WatchChanged) return new HttpError(412, error.message);
  if (error instanceof MonitorError) return new HttpError(STATUSES[error.code], error.message);
  const hint = oldDenoAdvice() ?? "its log has the cause";
  return new HttpError(500, `The server failed unexpectedly; ${hint}`);
}
