import {
  credsAuthenticator,
  nkeyAuthenticator,
  type NodeConnectionOptions,
} from "../../deps/nats.ts";
import type { NatsOptions } from "./options.ts";

const ADDRESS = /^(?:(?:nats|tls):\/\/)?(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/** Checks the options, and puts them in the client's terms. An error never quotes a secret. */
export function connectionOptions(options: NatsOptions): NodeConnectionOptions {
  const servers = [options.servers ?? []].flat().flatMap((list) => list.split(","))
    .map((server) => server.trim());
  if (servers.some((server) => server.includes("@"))) {
    throw new RangeError("A NATS address must not hold credentials; give them on their own");
  }
  if (servers.length === 0 || !servers.every((server) => ADDRESS.test(server))) {
    throw new RangeError("Each NATS address must be nats://HOST:PORT or tls://HOST:PORT");
  }
  const tls = options.tls ?? (servers.some((server) => /^tls:/i.test(server)) ? {} : undefined);
  if ((tls?.cert === undefined) !== (tls?.key === undefined)) {
    throw new RangeError("A TLS certificate for NATS and its key must be given together");
  }
  return {
    servers,
    ...tls && { tls: { ...tls } },
    ...authentication(options),
    name: "lightcone",
    // The system resolves host names, because the client's own resolver ignores the hosts file.
    resolve: false,
    timeout: 5000,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    reconnectJitterTLS: 100,
    ignoreAuthErrorAbort: true,
    pingInterval: 2000,
    maxPingOut: 3,
    noAsyncTraces: true,
  };
}

function authentication(options: NatsOptions): NodeConnectionOptions {
  const { user, password, token, credentials } = options;
  if ([user ?? password, token, credentials].filter((way) => way !== undefined).length > 1) {
    throw new RangeError("Give NATS only one of a user with a password, a token and credentials");
  }
  if ((user === undefined) !== (password === undefined)) {
    throw new RangeError("A NATS user and its password must be given together");
  }
  if (credentials === undefined) return { user, pass: password, token };
  const text = credentials.trim();
  const authenticator = /^S[A-Z2-7]+$/.test(text)
    ? nkeyAuthenticator(new TextEncoder().encode(text))
    : credsAuthenticator(new TextEncoder().encode(`${text}\n`));
  try {
    authenticator("nonce");
  } catch {
    throw new RangeError("The NATS credentials must be a .creds file or an NKey seed");
  }
  return { authenticator };
}
