import { InputError } from "../../values/input_error.ts";
import { withoutSecrets } from "../secrets.ts";
import type { Account } from "./account.ts";

/** What imapflow adds to an error. */
interface ImapError extends Error {
  readonly code?: string;
  readonly responseText?: string;
  readonly serverResponseCode?: string;
  readonly authenticationFailed?: boolean;
  readonly mailboxMissing?: boolean;
  readonly tlsFailed?: boolean;
}

/** The codes of RFC 5530 by which a server says that the fault is not the login's. */
const PASSING = /^(?:UNAVAILABLE|SERVERBUG|INUSE|LIMIT)$/;

/** The cause and its remedy: an `InputError` for a refusal, and a plain error for an outage. */
export function explained(thrown: unknown, account: Account, secret: string): Error {
  const error = thrown as ImapError;
  const cause = withoutSecrets(error.responseText ?? error.message, [secret]);
  if (error.authenticationFailed && !PASSING.test(error.serverResponseCode ?? "")) {
    const login = account.tokenFile ? "LIGHTCONE_IMAP_TOKEN_FILE" : "LIGHTCONE_IMAP_PASSWORD";
    return new InputError(`the server refused the login (${cause}); check the user and ${login}`);
  }
  if (error.mailboxMissing) {
    return new InputError("there is no such folder; check its name, which is case-sensitive");
  }
  if (/CERT|certificate/.test(`${error.code} ${error.message}`)) {
    return new InputError(
      `the server's certificate is not trusted (${cause}); use the name that is on it, or give ` +
        "your own authority's certificate in DENO_CERT",
    );
  }
  if (error.tlsFailed && /support STARTTLS/.test(error.message)) {
    return new InputError(
      "the server offers no STARTTLS, and a login goes unencrypted only to loopback; use imaps://",
    );
  }
  const scheme = account.secure ? "with TLS" : "without TLS, or use imaps://";
  return new Error(
    `the server cannot be read (${cause}); check that it serves IMAP on port ${account.port} ` +
      scheme,
  );
}
