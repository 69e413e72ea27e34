import { createHmac } from "node:crypto";
import type { Context } from "../../deps/hono.ts";
import { isSameSecret } from "../access.ts";
import { HttpError } from "../errors.ts";
import { mediaType, textOf } from "../requests/body.ts";
import { badSignature, type Hook, type Provider } from "./provider.ts";

const HASHES = new Map([["HMAC_SHA1", "sha1"], ["HMAC_SHA256", "sha256"]]);
// Some carriers never confirm delivery, so `sent` counts too.
const HEARD = ["received", "sent", "delivered", "partially_delivered", "read"];
const NO_REPLY = '<?xml version="1.0" encoding="UTF-8"?><Response></Response>';

/** Twilio's incoming messages and status callbacks. */
export const twilio: Provider = (hook) => async (c) => {
  if (mediaType(c).includes("json")) {
    throw new HttpError(
      415,
      "Cannot read Event Streams; use a messaging webhook or status callback",
    );
  }
  const form = new URLSearchParams(textOf(await hook.body(c)));
  if (!isSigned(c, form, hook)) throw badSignature("the auth token and the public URL");

  const fields = c.req.method === "POST" ? form : new URL(c.req.url).searchParams;
  const id = fields.get("MessageSid");
  if (!id) throw new HttpError(400, "There is no MessageSid; use this address for messages only");
  if (HEARD.includes(fields.get("MessageStatus") ?? fields.get("SmsStatus") ?? "received")) {
    // Twilio gives no time. A retry or a later status is a duplicate, so the first stamp stays.
    const time = Date.now() / 1000;
    const [from, text] = [fields.get("From"), fields.get("Body")];
    await hook.store([{ from, to: recipientsIn(fields), time, id, text }]);
  }
  return c.body(NO_REPLY, 200, { "Content-Type": "text/xml" });
};

// A group's other members come as `OtherRecipients0`, `OtherRecipients1` and so on.
function recipientsIn(fields: URLSearchParams): string | string[] | null {
  const to = fields.get("To");
  const others = [...fields]
    .filter(([name, value]) => /^OtherRecipients\d*$/.test(name) && value.trim() !== "")
    .map(([, value]) => value);
  return to === null || others.length === 0 ? to : [...new Set([to, ...others])];
}

function isSigned(c: Context, form: URLSearchParams, { secret, publicUrl }: Hook): boolean {
  const signature = c.req.header("X-Twilio-Signature");
  const settings = c.req.header("X-Twilio-Webhooks-Signature-Settings") ?? "";
  const algorithm = /(?:^|,) *algorithm *= *([^, ]+)/.exec(settings)?.[1] ?? "HMAC_SHA1";
  const hash = HASHES.get(algorithm.toUpperCase());
  if (signature === undefined || hash === undefined) return false;
  const fields = signedFields(form);
  return signedUrls(new URL(c.req.url), publicUrl).some((url) =>
    isSameSecret(signature, createHmac(hash, secret).update(url + fields).digest("base64"))
  );
}

// Each name and then its value, in code-unit order, repeats left out.
function signedFields(form: URLSearchParams): string {
  const values = new Map<string, Set<string>>();
  for (const [name, value] of form) values.set(name, (values.get(name) ?? new Set()).add(value));
  return [...values.keys()].sort()
    .flatMap((name) => [...values.get(name)!].sort().map((value) => name + value)).join("");
}

// Twilio signs the address with or without its port, and URL parsers escape a query's apostrophes.
function signedUrls(seen: URL, publicUrl: URL | undefined): string[] {
  const { protocol, hostname, port } = publicUrl ?? seen;
  const prefix = publicUrl?.pathname.replace(/\/$/, "");
  const path = prefix ? `${prefix}/hooks/twilio` : seen.pathname;
  const ports = ["", `:${port || (protocol === "https:" ? 443 : 80)}`];
  const queries = [...new Set([seen.search, seen.search.replaceAll("%27", "'")])];
  return ports.flatMap((port) =>
    queries.map((query) => `${protocol}//${hostname}${port}${path}${query}`)
  );
}
