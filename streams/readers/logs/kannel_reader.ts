import { Buffer } from "node:buffer";
import { contentTags } from "../../values/tags/content.ts";
import { normalizeIdentity } from "../../values/identity.ts";
import type { LogLine } from "./log_line.ts";
import { ServerReader } from "./server_reader.ts";

const PARTIES = / \[from:([^[\]]*)\] \[to:([^[\]]*)\]/;
const DELIVERED = /^(?:Sent|Received?) SMS$/;
const UNDELIVERED = /^(?:FAILED|REJECTED|DISCARDED|EXPIRED|DROPPED)\b/;

/**
 * The access log of Kannel's bearerbox. Its edges have no id: a modem numbers its messages from 0
 * to 255, so a later message with the same `FID` would be taken for a repeat.
 */
export class KannelReader extends ServerReader {
  read({ text }: LogLine, time: number): void {
    const { context } = this;
    const fieldsAt = text.indexOf(" [SMSC:");
    if (fieldsAt < 0) return;
    const event = text.slice(0, fieldsAt);
    if (event.includes("DLR")) return context.skip("reporting on a delivery");
    const failure = UNDELIVERED.exec(event)?.[0];
    if (!DELIVERED.test(event) && !(failure && context.options.keepUndelivered)) {
      return context.skip((failure ?? event).toLowerCase());
    }
    // The message's own text could imitate fields.
    const [, sender = "", recipient = ""] = PARTIES.exec(text.split(" [msg:", 1)[0]) ?? [];
    const [from, to] = [sender, recipient].map((name) =>
      normalizeIdentity(name, context.options.region)
    );
    if (from === "" || to === "") return context.skip("without a sender or a recipient");
    const found = context.tags.wantsAny ? contentTags({ text: messageIn(text) }, context.tags) : [];
    context.emit({ from, to: [to], time, tags: context.keepTags(found) });
  }
}

/** The text of an SMS. The second flag is its coding: 2 is UTF-16, which is logged in hex. */
function messageIn(line: string): string {
  const text = / \[msg:\d+:(.*?)\](?: \[udh:[^\]]*\])?$/.exec(line)?.[1] ?? "";
  const isHex = / \[flags:-?\d+:2:/.test(line) && /^(?:[\da-f]{4})+$/i.test(text);
  return isHex ? Buffer.from(text, "hex").swap16().toString("utf16le") : text;
}
