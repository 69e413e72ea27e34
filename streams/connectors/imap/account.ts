import { readFile } from "node:fs/promises";
import { refuseMisspelt } from "../../../lib/option_names.ts";
import { InputError } from "../../values/input_error.ts";
import { variable } from "../secrets.ts";

/** How to log in to an IMAP server. Without either, the environment is asked. */
export interface ImapOptions {
  /** In place of `LIGHTCONE_IMAP_PASSWORD`. */
  readonly password?: string;
  /** In place of `LIGHTCONE_IMAP_TOKEN_FILE`: a file with an OAuth token, read at each connection. */
  readonly tokenFile?: string;
}

/** A folder on a server, and who reads it. */
export interface Account extends ImapOptions {
  readonly name: string;
  readonly host: string;
  readonly port: number;
  /** Whether TLS begins at once, and not by STARTTLS. */
  readonly secure: boolean;
  readonly user: string;
  readonly folder: string;
}

// The address is never quoted, since one that is malformed may hold a password anywhere.
const MALFORMED = "an IMAP address must look like imaps://USER@HOST/FOLDER, without a password, " +
  "and with %23, %25 and %3F for #, % and ?";

/** Throws an `InputError` for an address or a login that cannot be right. */
export function accountOf(address: string | URL, options: ImapOptions): Account {
  refuseMisspelt(options, ["password", "tokenFile"], "Cannot read IMAP");
  const url = URL.parse(address);
  if (url?.password) {
    throw new InputError(
      "others can see a password in an IMAP address; put it in LIGHTCONE_IMAP_PASSWORD",
    );
  }
  if (!url?.username || !/^imaps?:$/.test(url.protocol) || /[?#]/.test(url.href)) {
    throw new InputError(MALFORMED);
  }
  const secure = url.protocol === "imaps:";
  const folder = decoded(url.pathname.replace(/^\/|\/$/g, "")) || "INBOX";
  const name = `${url.protocol}//${url.host}/${folder}`;
  const host = url.hostname.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  const port = Number(url.port || (secure ? 993 : 143));
  return { name, host, port, secure, user: decoded(url.username), folder, ...login(options, name) };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError(MALFORMED);
  }
}

function login(given: ImapOptions, file: string): ImapOptions {
  const { password, tokenFile } = given.password || given.tokenFile ? given : {
    password: variable("LIGHTCONE_IMAP_PASSWORD"),
    tokenFile: variable("LIGHTCONE_IMAP_TOKEN_FILE"),
  };
  if (!password !== !tokenFile) return { password, tokenFile };
  const choice = "LIGHTCONE_IMAP_PASSWORD or LIGHTCONE_IMAP_TOKEN_FILE";
  throw new InputError(password ? `set ${choice}, not both` : `set ${choice} to log in`, { file });
}

/** The password, or the token that its file holds now. */
export async function secretOf({ password, tokenFile }: Account): Promise<string> {
  if (!tokenFile) return password!;
  const token = (await readFile(tokenFile, "utf8").catch(() => "")).trim();
  if (token !== "") return token;
  throw new InputError("the token's file is empty or unreadable; check LIGHTCONE_IMAP_TOKEN_FILE");
}
