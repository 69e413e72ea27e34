import { createHash } from "node:crypto";
import type { Context } from "../../deps/hono.ts";
import type { Receipt } from "../../monitor/contract/store.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { HttpError } from "../errors.ts";
import { signed } from "../requests/query.ts";

// What the providers' webhooks share.

const BARE_ADDRESS = /^[^<>()"@]+@[^\s@]+$/;

/** A message as a provider told of it. The monitor checks it. */
export interface ReportedMessage extends Readonly<Record<"from" | "to" | "time" | "id", unknown>> {
  readonly arrival?: unknown;
  readonly tags?: readonly string[];
  /** Searched for tags, and never stored. */
  readonly text?: unknown;
}

/** What a provider's webhook works with. */
export interface Hook {
  /** What proves that a request is the provider's. */
  readonly secret: string;
  /** The address at which the provider reaches the app's root. */
  readonly publicUrl: URL | undefined;
  /** The tags that the monitor keeps. */
  readonly tags: TagChoice;
  /** The request's bytes as they were sent, within the limit. */
  body(c: Context): Promise<Uint8Array>;
  /** Stores messages, skipping those older than what is retained. */
  store(messages: readonly ReportedMessage[]): Promise<Receipt>;
  /** Counts and logs events that were acknowledged but could not be read. */
  skipped(count: number): void;
}

/** Makes a provider's handler. Throws if the secret cannot be one of that provider's. */
export type Provider = (hook: Hook) => (c: Context) => Promise<Response>;

/** What lies at a path of keys in JSON of any shape. */
export function at(json: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown> | null)?.[key], json);
}

/** A form, URL-encoded or multipart. */
export function formOf(c: Context, body: Uint8Array): Promise<FormData> {
  const headers = { "Content-Type": c.req.header("Content-Type") ?? "" };
  return new Response(body as BufferSource, { headers }).formData().catch(() => {
    throw new HttpError(400, "The body must be a well-formed form, as its Content-Type says");
  });
}

/** The fields of a form that are no files. */
export function textFields(form: FormData): Map<string, string> {
  return new Map(
    [...form].filter((field): field is [string, string] => typeof field[1] === "string"),
  );
}

/** The `?from=` of the webhook's address, for events that name no sender. */
export function defaultSender(c: Context): string | undefined {
  const values = c.req.queries("from");
  // A query reads a plus as a space, but an address such as shop+x@example.com has no spaces.
  const sender = values && signed(values, "from");
  return sender && BARE_ADDRESS.test(sender) ? sender.replaceAll(" ", "+") : sender;
}

/** A `Message-ID` as the readers of mail give it, without angle brackets. */
export function bareId(id: unknown): unknown {
  return typeof id === "string" ? id.trim().replace(/^<(.*)>$/, "$1") : id;
}

/** The labels that a sender gave a mail at its provider: one text, or a list. */
export function ownTags(labels: unknown): string[] {
  return [labels].flat().filter((label) => typeof label === "string");
}

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("base64url");
}

export function badSignature(remedy: string): HttpError {
  return new HttpError(403, `The signature is missing or wrong; check ${remedy}`);
}
