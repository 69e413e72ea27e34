import { createHmac } from "node:crypto";
import type { Context } from "../../deps/hono.ts";
import { MonitorError } from "../../monitor/contract/monitor_error.ts";
import { RecentMap } from "../../values/recent_map.ts";
import type { TagChoice } from "../../values/tags/choice.ts";
import { isSameSecret } from "../access.ts";
import { HttpError } from "../errors.ts";
import { mediaType, parseJson, textOf } from "../requests/body.ts";
import { mailTimes } from "./mail_times.ts";
import {
  at,
  badSignature,
  bareId,
  digest,
  formOf,
  type Provider,
  type ReportedMessage,
  textFields,
} from "./provider.ts";

const REMEMBERED_SIGNATURES = 100_000;

interface Post {
  readonly proof: unknown;
  readonly messages: readonly ReportedMessage[];
  /** Finding tags takes work, so it waits until the signature is known to be good. */
  findTags(choice: TagChoice): Promise<readonly string[]>;
}

/** Mailgun's `delivered` events, and the mail that a route forwards. */
export const mailgun: Provider = (hook) => {
  // The signature does not cover the event, so it is tied to the first that it came with.
  const firstUses = new RecentMap<string>(REMEMBERED_SIGNATURES);
  return async (c) => {
    const body = await hook.body(c);
    const { proof, messages, findTags } = mediaType(c).includes("form")
      ? await routedMail(c, body)
      : deliveryEvent(parseJson(textOf(body)));
    const signature = validSignature(proof, hook.secret);
    const tags = await findTags(hook.tags);
    const tagged = messages.map((message) => ({ ...message, tags }));
    const use = digest(JSON.stringify(tagged));
    if ((firstUses.get(signature) ?? use) !== use) {
      throw new HttpError(406, "This signature came with another event; each needs its own");
    }
    firstUses.set(signature, use);
    return c.json(await hook.store(tagged).catch(stopRetries));
  };
};

function deliveryEvent(json: unknown): Post {
  const [proof, event] = [at(json, "signature"), at(json, "event-data")];
  const isDelivery = at(event, "event") === "delivered" && !at(event, "flags", "is-test-mode");
  const headers = at(event, "message", "headers");
  const message = {
    // The envelope's sender is often an address for bounces.
    from: at(headers, "from") || at(event, "envelope", "sender"),
    to: at(event, "recipient"),
    time: at(event, "timestamp"),
    id: bareId(at(headers, "message-id")) || at(event, "id"),
  };
  const findTags = async (choice: TagChoice) =>
    (await import("./hook_tags.ts")).mailgunEventTags(event, choice);
  return { proof, messages: isDelivery ? [message] : [], findTags };
}

async function routedMail(c: Context, body: Uint8Array): Promise<Post> {
  const whole = await formOf(c, body);
  const form = Object.fromEntries(textFields(whole));
  const { from, sender, recipient, timestamp, token } = form;
  const id = bareId(form["Message-Id"]) || token;
  const arrival = /^\d{1,10}$/.test(timestamp) ? Number(timestamp) : undefined;
  const times = arrival === undefined ? { time: timestamp } : mailTimes(form.Date, arrival);
  const message = { from: from || sender, to: recipient, ...times, id };
  return {
    proof: form,
    messages: [message],
    findTags: async (choice) => (await import("./hook_tags.ts")).mailgunRouteTags(whole, choice),
  };
}

function validSignature(proof: unknown, key: string): string {
  const text = (field: string) => {
    const value = at(proof, field);
    return typeof value === "string" || typeof value === "number" ? String(value) : "";
  };
  const signed = text("timestamp") + text("token");
  const expected = createHmac("sha256", key).update(signed).digest("hex");
  // A subaccount's events are also signed with the key of its parent.
  const given = [text("signature"), text("parent-signature")];
  if (given.some((signature) => isSameSecret(signature, expected))) return expected;
  throw badSignature("the HTTP webhook signing key");
}

// 406 tells Mailgun that sending it again would not help.
function stopRetries(error: unknown): never {
  const isFinal = error instanceof MonitorError && error.code !== "unavailable";
  throw isFinal ? new HttpError(406, error.message) : error;
}
