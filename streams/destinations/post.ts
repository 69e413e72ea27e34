import { Buffer } from "node:buffer";
import { DeliveryError } from "../monitor/contract/destination.ts";

const TIMEOUT_S = 15;
const LONGEST_WAIT_MS = 24 * 3600 * 1000;
const MOST_BYTES_READ = 1024;
const GONE = 410;
const BLAMES_CONTENT = [400, 413, 422];

// What `fetch` throws quotes the address, which may be the secret. So only these words are used.
const CAUSES: readonly (readonly [RegExp, string])[] = [
  [/TimeoutError/, `it did not answer within ${TIMEOUT_S} s`],
  [/NotCapable|PermissionDenied/, "this process may not reach it (see --allow-net)"],
  [/refused/i, "it refused the connection"],
  [/dns error|ENOTFOUND|EAI_AGAIN/i, "its host name was not found"],
  [/certificate/i, "its TLS certificate is not trusted"],
];

/** Posts JSON, and throws a `DeliveryError` unless the answer is a 2xx. */
export async function post(
  url: URL,
  { body, headers, signal, explain }: {
    body: string;
    headers?: Record<string, string>;
    signal: AbortSignal;
    /** Makes more of a refusal, given the beginning of the answer's body. */
    explain?: (refusal: DeliveryError, status: number, body: string) => DeliveryError;
  },
): Promise<void> {
  const bare = Object.assign(new URL(url), { username: "", password: "" });
  const response = await fetch(bare, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...credentialsIn(url), ...headers },
    body,
    redirect: "manual",
    signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_S * 1000)]),
  }).catch((error) => {
    const account = `${error} ${error?.cause} ${error?.cause?.cause}`.replaceAll(bare.href, "");
    const [, cause = "the connection failed"] = CAUSES.find(([sign]) => sign.test(account)) ?? [];
    throw new DeliveryError(cause);
  });
  const text = explain && !response.ok ? await beginningOf(response) : "";
  await response.body?.cancel().catch(() => {});
  if (response.ok) return;
  const { status } = response;
  const remark = status >= 300 && status < 400 ? ", a redirect, which is not followed" : "";
  const refusal = new DeliveryError(`it answered ${status}${remark}`, {
    waitMs: status === GONE ? LONGEST_WAIT_MS : waitAskedBy(response),
    blamesContent: BLAMES_CONTENT.includes(status),
  });
  throw explain?.(refusal, status, text) ?? refusal;
}

async function beginningOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  try {
    for await (const chunk of body ?? []) {
      chunks.push(chunk);
      if ((bytes += chunk.length) > MOST_BYTES_READ) break;
    }
  } catch {
    // The status alone must do if the body breaks off.
  }
  return Buffer.concat(chunks).toString();
}

/** Reads one address, or several with spaces or commas between. */
export function addressesFrom(text: string, role: string): URL[] {
  const parts = typeof text === "string" ? text.trim().split(/[\s,]+(?=https?:\/\/)/i) : [text];
  return parts.map((part) => addressFrom(part, role));
}

/** Reads a destination's address. An error never quotes it, since it may be secret. */
export function addressFrom(text: string, role: string): URL {
  const url = typeof text === "string" ? URL.parse(text) : null;
  if (url !== null && /^https?:$/.test(url.protocol)) return url;
  throw new RangeError(`${role} must be a whole address that begins with https:// or http://`);
}

function credentialsIn({ username, password }: URL): Record<string, string> {
  if (username === "" && password === "") return {};
  // A URL has only ASCII here, with every other byte percent-encoded.
  const bytes = `${username}:${password}`
    .replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  return { Authorization: `Basic ${Buffer.from(bytes, "latin1").toString("base64")}` };
}

function waitAskedBy({ headers }: Response): number | undefined {
  const asked = headers.get("Retry-After")?.trim() ?? "";
  const ms = /^\d+(\.\d+)?$/.test(asked) ? Number(asked) * 1000 : Date.parse(asked) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.min(ms, LONGEST_WAIT_MS);
}
