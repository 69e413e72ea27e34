import { Buffer } from "node:buffer";
import type { Context } from "../../deps/hono.ts";
import { isSameSecret } from "../access.ts";
import { HttpError } from "../errors.ts";
import { parseJson, textOf } from "../requests/body.ts";
import { mailTimes, receivedAt } from "./mail_times.ts";
import { at, defaultSender, ownTags, type Provider, type ReportedMessage } from "./provider.ts";

/** Postmark's inbound mail and delivery events. It signs nothing, so Basic credentials prove it. */
export const postmark: Provider = (hook) => {
  if (!/^[^:]*:./.test(hook.secret)) {
    throw new RangeError("Postmark's secret must be user:password, as in the webhook's address");
  }
  const credentials = Buffer.from(hook.secret).toString("base64");
  return async (c) => {
    const given = /^Basic +(.+)$/i.exec(c.req.header("Authorization") ?? "")?.[1];
    if (!isSameSecret(given, credentials)) {
      // A 403 would make Postmark give the message up for good.
      throw new HttpError(401, "The credentials are missing or wrong; put them in the address", {
        "WWW-Authenticate": 'Basic realm="Lightcone"',
      });
    }
    const record = parseJson(textOf(await hook.body(c)));
    const type = at(record, "RecordType") ?? "Inbound";
    if (type === "Inbound") {
      const { postmarkTags } = await import("./hook_tags.ts");
      const tags = postmarkTags(record, hook.tags);
      return c.json(await hook.store([{ ...inboundMail(record), tags }]));
    }
    return c.json(await hook.store(type === "Delivery" ? [delivery(c, record)] : []));
  };
};

function inboundMail(mail: unknown): ReportedMessage {
  const listed = ["ToFull", "CcFull", "BccFull"].flatMap((field) => at(mail, field))
    .map((recipient) => at(recipient, "Email")).filter(Boolean);
  const received = [at(mail, "Headers")].flat().find((header) => at(header, "Name") === "Received");
  return {
    from: at(mail, "FromFull", "Email") || at(mail, "From"),
    to: listed.length > 0 ? listed : at(mail, "OriginalRecipient") || at(mail, "To"),
    ...mailTimes(at(mail, "Date"), receivedAt(at(received, "Value"))),
    id: at(mail, "MessageID"),
  };
}

function delivery(c: Context, event: unknown): ReportedMessage {
  const from = at(event, "Metadata", "sender") || defaultSender(c);
  if (!from) {
    const remedy = 'send the metadata "sender" with the mail, or add ?from= to the address';
    throw new HttpError(400, `A delivery names no sender; ${remedy}`);
  }
  const [to, time, id] = ["Recipient", "DeliveredAt", "MessageID"].map((key) => at(event, key));
  return { from, to, time, id, tags: ownTags(at(event, "Tag")) };
}
