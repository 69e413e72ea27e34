import { Buffer } from "node:buffer";
import { show } from "../../../lib/edge.ts";
import type { Context } from "../../deps/hono.ts";
import { HttpError } from "../errors.ts";
import type { IncomingBody } from "./incoming.ts";
import { excessOfBrackets } from "./json_brackets.ts";

const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** A whole body as it was sent, within `bodyBytes`. */
export async function bytesOf(body: IncomingBody): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for (let chunk; (chunk = await body.next("bodyBytes")) !== undefined;) {
    body.hold(chunk.length);
    chunks.push(chunk);
  }
  body.hold(0);
  return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
}

/** A whole body, unzipped if it is gzip. `bodyBytes` holds before and after. */
export async function contentOf(body: IncomingBody, sent?: Uint8Array): Promise<Uint8Array> {
  checkEncoding(body.context);
  const bytes = sent ?? await bytesOf(body);
  if (!isGzip(bytes)) return bytes;
  const content = await unzip(bytes, body);
  if (isGzip(content)) throw new HttpError(400, "The body is zipped twice; zip it once");
  return content;
}

/** Refuses a `Content-Encoding` other than gzip, which is recognised by its first bytes. */
export function checkEncoding(c: Context): void {
  const encoding = c.req.header("Content-Encoding");
  if (encoding === undefined || /^(?:gzip|identity)$/i.test(encoding)) return;
  throw new HttpError(415, `Cannot read the encoding ${show(encoding)}; use gzip or none`);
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
  const excess = excessOfBrackets(text);
  if (excess !== undefined) throw new HttpError(400, `${subject} ${excess}; flatten it`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = text.trim() === "" ? "it is empty" : (error as Error).message;
    throw new HttpError(400, `${subject} must be valid JSON: ${reason}`);
  }
}

// Piece by piece, so that many small bodies cannot each swell to the limit outside the budget.
async function unzip(bytes: Uint8Array, body: IncomingBody): Promise<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const piece of createGunzip({ chunkSize: 64 << 10 }).end(bytes)) {
      size += piece.length;
      if (size > body.settings.bodyBytes) throw body.tooLarge("bodyBytes");
      body.hold(piece.length);
      pieces.push(piece);
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw new HttpError(400, "The gzip data is damaged; send it again");
  }
  return Buffer.concat(pieces);
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}
