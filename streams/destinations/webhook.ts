import { Buffer } from "node:buffer";
import { createHash, createHmac } from "node:crypto";
import type { AlertDestination } from "../monitor/contract/destination.ts";
import { post } from "./post.ts";

const SECRET = /^(?:whsec_)?([A-Za-z\d+/]+={0,2})$/;
const FEWEST_KEY_BYTES = 16;

/** Posts alerts as the Standard Webhooks specification says, signed with each of the keys. */
export function webhook(url: URL, keys: readonly Uint8Array[]): AlertDestination {
  return {
    name: "webhook",
    // The specification asks for payloads under 20 kB.
    batch: { alerts: 100, bytes: 19_000 },
    send(alerts, signal) {
      const body = JSON.stringify({
        type: alerts[0].rule === "test" ? "lightcone.test" : "lightcone.alerts",
        timestamp: new Date(Math.round(alerts[0].raised * 1000)).toISOString(),
        data: { alerts },
      });
      // The id is a hash of the body, so a repeat has the same one, even after a restart.
      const id = `msg_${createHash("sha256").update(body).digest("hex").slice(0, 32)}`;
      const timestamp = String(Math.floor(Date.now() / 1000));
      const signatures = keys.map((key) =>
        `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")}`
      );
      const headers = {
        "webhook-id": id,
        "webhook-timestamp": timestamp,
        "webhook-signature": signatures.join(" "),
      };
      return post(url, { body, headers, signal });
    },
  };
}

/** The keys in one secret, or in several with spaces between. An error never quotes a secret. */
export function keysFrom(secrets: string | undefined, role: string): Uint8Array[] {
  return String(secrets ?? "").trim().split(/\s+/).map((secret) => {
    const key = Buffer.from(SECRET.exec(secret)?.[1] ?? "", "base64");
    if (key.length >= FEWEST_KEY_BYTES) return key;
    throw new RangeError(
      `${role} must be set to sign the webhook: whsec_ and ${FEWEST_KEY_BYTES} or more bytes in ` +
        "base64, such as the output of `echo whsec_$(openssl rand -base64 32)`",
    );
  });
}
