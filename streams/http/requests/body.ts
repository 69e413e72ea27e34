import { Buffer, constants } from "node:buffer";
import { show } from "../../../lib/edge.ts";
import type { Context } from "../../deps/hono.ts";
import { HttpError } from "../errors.ts";

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** A request's bytes as they were sent. Reading stops as soon as they exceed `limit`. */
export async function readBody(c: Context, limit: number): Promise<Uint8Array> {
  const length = c.req.header("Content-Length");
  if (Number(length) > limit) throw tooLarge(limit);
  const isBounded = length !== undefined && c.req.header("Transfer-Encoding") === undefined;
  let bytes;
  try {
    // Hono keeps a body that a mounting app's middleware has already read.
    bytes = isBounded || c.req.raw.bodyUsed
      ? new Uint8Array(await c.req.arrayBuffer())
      : await readPast(c.req.raw.body, limit);
  } catch {
    throw new HttpError(400, "The body was cut short; send it again");
  }
  if (bytes.length > limit) throw tooLarge(limit);
  return bytes;
}

/** A request's bytes, unzipped if they are gzip. `limit` holds before and after. */
export async function readContent(c: Context, limit: number): Promise<Uint8Array> {
  const encoding = c.req.header("Content-Encoding");
  if (encoding !== undefined && !/^(?:gzip|identity)$/i.test(encoding)) {
    throw new HttpError(415, `Cannot read the encoding ${show(encoding)}; use gzip or none`);
  }
  const bytes = await readBody(c, limit);
  return isGzip(bytes) ? await unzip(bytes, limit) : bytes;
}

/** A request's media type, in lower case and without parameters. Empty if it names none. */
export function mediaType(c: Context): string {
  return (c.req.header("Content-Type") ?? "").split(";", 1)[0].trim().toLowerCase();
}

/** UTF-8 as text. Replacing faulty bytes would make different names equal, so they are refused. */
export function textOf(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    throw new HttpError(400, "The body is not valid UTF-8; convert it");
  }
}

/** Parses JSON. A refusal calls it `subject`. */
export function parseJson(text: string, subject = "The body"): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = text.trim() === "" ? "it is empty" : (error as Error).message;
    throw new HttpError(400, `${subject} must be valid JSON: ${reason}`);
  }
}

async function readPast(body: Request["body"], limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Cancelling could close the connection before the refusal is sent.
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) break;
  }
  return Buffer.concat(chunks);
}

async function unzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const { gunzip } = await import("node:zlib");
  const maxOutputLength = Math.min(Math.floor(limit), constants.MAX_LENGTH);
  return await new Promise((resolve, reject) =>
    gunzip(bytes, { maxOutputLength }, (error, content) => {
      if (error instanceof RangeError) reject(tooLarge(limit));
      else if (error) reject(new HttpError(400, "The gzip data is damaged; send it again"));
      // The table reader would unzip it once more, without a bound.
      else if (isGzip(content)) reject(new HttpError(400, "The body is zipped twice; zip it once"));
      else resolve(content);
    })
  );
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function tooLarge(limit: number): HttpError {
  return new HttpError(413, `The body exceeds the limit "bodyBytes" (${limit}); send it in parts`);
}
