/**
 * Mail on a server, as an input of `readEdges` and `readGraph`, or followed into a monitor. It is an
 * entry of its own so that `mod.ts` does not bring an IMAP client along.
 *
 * @module
 */

import type { Receipt } from "../monitor/contract/store.ts";
import type { Monitor } from "../monitor/monitor.ts";
import { checkOptions, type ReadOptions, refuseMisspeltReadOptions } from "../readers/options.ts";
import { RemoteInput } from "../readers/parsing/remote_input.ts";
import { remoteConnector } from "./remote_connector.ts";

export type { ImapOptions } from "./imap/account.ts";
export { imapFolder } from "./imap/imap_folder.ts";
export type { Microsoft365Options } from "./microsoft365/tenant.ts";
export { microsoft365Trace } from "./microsoft365/trace.ts";

/**
 * Stores an input's mail in a monitor as it comes, going on from where that monitor's store left
 * off. Resolves when the monitor closes or `signal` is aborted. Rejects only if the first
 * connection is refused; later trouble is retried, and shows in the monitor's `status().inputs`.
 */
export async function followInto(
  monitor: Monitor,
  input: RemoteInput,
  options: ReadOptions = {},
): Promise<Receipt> {
  if (!(input instanceof RemoteInput)) {
    throw new TypeError(
      "Cannot follow this: give what imapFolder() or microsoft365Trace() returns",
    );
  }
  refuseMisspeltReadOptions(options);
  checkOptions(options);
  const { timezone, region, intake: { tags } } = monitor;
  const reading = { timezone, region, tags: [...tags.kinds], phrases: tags.phrases, ...options };
  const onInvalid = ({ message }: Error) => options.onNotice?.(`skipped: ${message}`);
  return await monitor.load(remoteConnector(input, reading), { resumable: true, onInvalid });
}
