import assert from "node:assert/strict";

/** A request, the status that it got from release 38af97b, and perhaps the body. */
export type Exchange = readonly [request: string | Sending, status: number, answer?: unknown];

/** A request with a body or headers. A body that is not text or bytes goes as JSON. */
export interface Sending {
  readonly line: string;
  readonly body?: unknown;
  readonly headers?: Record<string, string>;
}

/** Answers a request for a path. */
export type Send = (path: string, init: RequestInit) => Response | Promise<Response>;

/** Sends the requests in order. An answer may have gained fields, and must have lost none. */
export async function replay(send: Send, exchanges: readonly Exchange[]): Promise<void> {
  for (const [request, status, answer] of exchanges) {
    const { line, response, text } = await exchange(send, request);
    assert.equal(response.status, status, `${line}: ${text}`);
    if (status >= 400) assert.equal(typeof JSON.parse(text).error, "string", line);
    if (answer !== undefined) assertKeeps(JSON.parse(text), answer);
  }
}

/** Sends one request, and reads its answer. */
export async function exchange(send: Send, request: string | Sending) {
  const { line, body, headers }: Sending = typeof request === "string"
    ? { line: request }
    : request;
  const [method, path] = line.split(" ");
  const isRaw = typeof body === "string" || body instanceof Uint8Array;
  const content = isRaw ? body as BodyInit : JSON.stringify(body);
  const response = await send(path, { method, headers, body: content });
  return { line, response, text: await response.text() };
}

/** The status, media type and JSON of each answer in turn, without wording, clocks and cursors. */
export async function answersTo(send: Send, requests: readonly (string | Sending)[]) {
  const answers = {};
  for (const [i, request] of requests.entries()) {
    const { line, response, text } = await exchange(send, request);
    const type = response.headers.get("Content-Type")?.split(";")[0];
    const read = (json: string) => JSON.parse(json, lasting);
    const body = type === "application/json"
      ? read(text)
      : type === "application/x-ndjson"
      ? text.split("\n").filter(Boolean).map(read)
      : undefined;
    answers[`${i} ${line}`] = { status: response.status, type, body };
  }
  return answers;
}

function lasting(field: string, value) {
  if (["error", "reason", "raised", "next"].includes(field)) return value && typeof value;
  // More may be noticed later, so only the parameters that notices suggest are held.
  if (field === "notices") return Object.assign({}, ...value.map(({ options }) => options));
  return value;
}

/** Asserts that `actual` is `released`, but for fields that objects have gained. */
export function assertKeeps(actual: unknown, released: unknown): void {
  assert.deepEqual(withoutAdditions(actual, released), released);
}

function withoutAdditions(actual, released): unknown {
  if (!(actual instanceof Object && released instanceof Object)) return actual;
  if (Array.isArray(actual)) return actual.map((item, i) => withoutAdditions(item, released[i]));
  const kept = Object.keys(released).filter((key) => key in actual);
  return Object.fromEntries(kept.map((key) => [key, withoutAdditions(actual[key], released[key])]));
}
