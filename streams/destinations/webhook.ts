import { Buffer } from "node:buffer";
import { createHash, createHmac } from "node:crypto";
import type { AlertDestination } from "../monitor/contract/destination.ts";
import { post } from "./post.ts";

const SECRET = /^(?:whsec_)?([A-Za-z\d+/]+={0,2})$/;
const FEWEST_KEY_BYTES = 16;
const SPECIFIED_KEY_BYTES = { least: 24, most: 64 };

/** Posts alerts as the Standard Webhooks specification says, signed with each of the secrets. */
export function webhook(url: URL, secrets: string | undefined, role: string): AlertDestination {
  const keys = keysFrom(secrets, role);
  return {
    name: "webhook",
    warning: warningOf(keys, role),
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

function warningOf(keys: readonly Uint8Array[], role: string): string | undefined {
  const { least, most } = SPECIFIED_KEY_BYTES;
  const odd = keys.find(({ length }) => length < least || length > most);
  if (odd === undefined) return undefined;
  return `${role} has a key of ${odd.length} bytes. Standard Webhooks specifies ${least} to ` +
    `${most}, so a receiver may refuse it`;
}

/** The keys in one secret, or in several with spaces between. An error never quotes a secret. */
function keysFrom(secrets: string | undefined, role: string): Uint8Array[] {
  return String(secrets ?? "").trim().split(/\s+/).map((secret) => {
    const key = Buffer.from(SECRET.exec(secret)?.[1] ?? "", "base64");
    if (key.length >= FEWEST_KEY_BYTES) return key;
    throw new RangeError(
      `${role} must be set to sign the webhook: whsec_ and ${FEWEST_KEY_BYTES} or more bytes in ` +
        "base64, such as the output of `echo whsec_$(openssl rand -base64 32)`",
    );
  });
}
