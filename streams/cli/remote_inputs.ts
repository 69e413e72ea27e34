import { imapFolder } from "../connectors/imap/imap_folder.ts";
import { microsoft365Trace } from "../connectors/microsoft365/trace.ts";
import type { RemoteInput } from "../readers/parsing/remote_input.ts";
import { checkUsage } from "./usage_error.ts";

/** The mail at an address that was typed, with the login that the environment holds. */
export function remoteInputAt(address: string): RemoteInput {
  return checkUsage(() => (/^imap/i.test(address) ? imapFolder : microsoft365Trace)(address));
}
