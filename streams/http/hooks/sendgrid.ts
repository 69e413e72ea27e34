import { Buffer } from "node:buffer";
import { createPublicKey, type KeyObject, verify } from "node:crypto";
import type { Context } from "../../deps/hono.ts";
import { MonitorError } from "../../monitor/contract/monitor_error.ts";
import { EMPTY_RECEIPT, sumOf } from "../../monitor/writes/receipts.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { HttpError } from "../errors.ts";
import { mediaType, parseJson, textOf } from "../requests/body.ts";
import { mailTimes, receivedAt } from "./mail_times.ts";
import {
  at,
  badSignature,
  bareId,
  defaultSender,
  digest,
  formOf,
  ownTags,
  type Provider,
  type ReportedMessage,
  textFields,
} from "./provider.ts";

const SKIPPED = 'SendGrid events were skipped: each needs "email", "timestamp" and a sender, ' +
  'from the custom argument "sender" or from ?from= in the webhook\'s address';

/** SendGrid's `delivered` events, and the mail of a signed Inbound Parse webhook. */
export const sendgrid: Provider = (hook) => {
  const keys = hook.secret.split(",").map(publicKey);
  return async (c) => {
    const body = await hook.body(c);
    if (!isSigned(c, body, keys)) throw badSignature("the verification key");
    if (mediaType(c) === "multipart/form-data") {
      return c.json(await hook.store([await parsedMail(c, body, hook.tags)]));
    }
    // One by one, so that a bad event does not hold up its batch. They still share a commit.
    const receipts = await Promise.all(
      deliveries(c, body).map((message) => hook.store([message]).catch(skipInvalid)),
    );
    const stored = receipts.filter((receipt) => receipt !== undefined);
    const receipt = stored.reduce(sumOf, EMPTY_RECEIPT);
    const skipped = receipts.length - stored.length;
    if (skipped === 0) return c.json(receipt);
    hook.skipped(skipped);
    return c.json({ ...receipt, skipped, warning: SKIPPED });
  };
};

function publicKey(text: string): KeyObject {
  try {
    const key = Buffer.from(text.replace(/-----[A-Z ]+-----/g, ""), "base64");
    return createPublicKey({ key, format: "der", type: "spki" });
  } catch {
    throw new RangeError("SendGrid's secret must be the webhook's verification key, in base64");
  }
}

function isSigned(c: Context, body: Uint8Array, keys: readonly KeyObject[]): boolean {
  const signature = c.req.header("X-Twilio-Email-Event-Webhook-Signature");
  const timestamp = c.req.header("X-Twilio-Email-Event-Webhook-Timestamp");
  if (!signature || !timestamp) return false;
  const signed = Buffer.concat([Buffer.from(timestamp), body]);
  return keys.some((key) => verify("sha256", signed, key, Buffer.from(signature, "base64")));
}

function deliveries(c: Context, body: Uint8Array): ReportedMessage[] {
  const events = parseJson(textOf(body));
  if (!Array.isArray(events)) throw new HttpError(400, "The body must be a list of events");
  const sender = defaultSender(c);
  return events.filter((event) => at(event, "event") === "delivered").map((event) => ({
    from: at(event, "sender") || sender,
    to: at(event, "email"),
    time: at(event, "timestamp"),
    id: at(event, "sg_event_id"),
    tags: ownTags(at(event, "category")),
  }));
}

async function parsedMail(
  c: Context,
  body: Uint8Array,
  choice: TagChoice,
): Promise<ReportedMessage> {
  const whole = await formOf(c, body);
  const form = textFields(whole);
  const type = c.req.header("Content-Type") ?? "";
  const raw = form.get("headers") ?? form.get("email") ?? form.get("rawEmail") ?? "";
  const headers = raw.split(/\r?\n\r?\n/, 1)[0].replace(/\r?\n[ \t]/g, " ");
  const header = (name: string) => new RegExp(`^${name}:(.*)$`, "im").exec(headers)?.[1];
  const envelope = parseJson(form.get("envelope") ?? "", 'The field "envelope"');
  const { sendgridTags } = await import("./hook_tags.ts");
  return {
    from: form.get("from") || at(envelope, "from"),
    to: at(envelope, "to"),
    ...mailTimes(header("Date"), receivedAt(header("Received"))),
    id: bareId(header("Message-ID")) || digest(headers),
    tags: await sendgridTags({ form: whole, body, type, header }, choice),
  };
}

function skipInvalid(error: unknown): undefined {
  if (!(error instanceof MonitorError && error.code === "invalid")) throw error;
}
