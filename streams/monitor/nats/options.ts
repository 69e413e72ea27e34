import { refuseMisspelt } from "../../../lib/option_names.ts";
import type { MonitorOptions } from "../contract/requests.ts";

/** How to reach NATS. Secrets and certificates are given as their text, not as paths. */
export interface NatsOptions {
  /** One address or several, such as `nats://127.0.0.1:4222`. `tls://` insists on TLS. */
  readonly servers: string | readonly string[];
  /** Begins the names of the stream, the bucket and all subjects. Default `lightcone`. */
  readonly prefix?: string;
  /** The name to log in with. It needs `password`. */
  readonly user?: string;
  /** The password of `user`. */
  readonly password?: string;
  /** A token to log in with, in place of a user or credentials. */
  readonly token?: string;
  /** The text of a `.creds` file, or an NKey seed alone. */
  readonly credentials?: string;
  /** Insists on TLS. In PEM: the authority to trust, and this client's certificate and key. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
}

/** How one node of a monitor on NATS is set up. */
export interface NatsMonitorOptions extends NatsOptions, Omit<MonitorOptions, "store"> {
  /** Its share of the watches, such as `"1/2"` for the first of two. Default: all of them. */
  readonly shard?: string;
  /** How many servers keep a copy, from 1 to 5. Default: as it is, or 1 for a new stream. */
  readonly replicas?: number;
  /** How many bytes the stream and the bucket may hold together. Default: as it is, or no limit. */
  readonly maxBytes?: number;
}

const CONNECTION = ["servers", "prefix", "user", "password", "token", "credentials", "tls"];

/** Throws for a near miss of a connection's option, or of one of the `others`. */
export function checkOptionNames(
  options: NatsOptions,
  { others = [], action }: { others?: readonly string[]; action: string },
): void {
  refuseMisspelt(options, [...CONNECTION, ...others], action);
  refuseMisspelt(options?.tls, ["ca", "cert", "key"], action);
}
