import type { FetchMessageObject, FetchQueryObject, ImapFlow } from "../../deps/imapflow.ts";
import { InputError } from "../../values/input_error.ts";
import { isLoopback } from "../../values/loopback.ts";
import { type Account, secretOf } from "./account.ts";
import { explained } from "./failures.ts";

/** IDLE is broken this often, since a connection that has died says nothing either. */
const IDLE_MS = 30_000;
const CONNECT_MS = 30_000;
const SILENCE_MS = 90_000;

/** One connection to a folder. It is opened by EXAMINE, so the server lets nothing be changed. */
export class Mailbox {
  /** UIDs hold only as long as this stays the same. */
  validity = "";
  #client: ImapFlow | undefined;
  #secret = "";
  #hasNews = false;
  #wake = () => {};
  readonly #abort = () => this.close();

  constructor(private readonly account: Account, private readonly signal: AbortSignal) {}

  /** Connects, in place of any earlier connection. */
  async open(): Promise<void> {
    this.close();
    const { host, port, secure, user, folder, tokenFile } = this.account;
    const Client = await loadClient();
    this.#secret = await secretOf(this.account);
    this.signal.throwIfAborted();
    this.signal.addEventListener("abort", this.#abort);
    const client = this.#client = new Client({
      host,
      port,
      secure,
      doSTARTTLS: secure ? undefined : !isLoopback(host),
      tls: { rejectUnauthorized: true },
      auth: tokenFile ? { user, accessToken: this.#secret } : { user, pass: this.#secret },
      logger: false,
      disableAutoIdle: true,
      disableAutoEnable: true,
      disableCompression: true,
      connectionTimeout: CONNECT_MS,
      socketTimeout: SILENCE_MS,
    });
    const onNews = () => {
      this.#hasNews = true;
      this.#wake();
    };
    // After an error or the end, it is the next command that fails.
    client.on("exists", onNews).on("close", onNews).on("error", onNews);
    await this.#ask(() => client.connect());
    const { uidValidity } = await this.#ask(() => client.mailboxOpen(folder, { readOnly: true }));
    this.validity = String(uidValidity);
  }

  /** The UIDs above one, in order. */
  async uidsAfter(last: number): Promise<number[]> {
    this.#hasNews = false;
    // The range `n:*` holds the newest mail, even if its UID is below n.
    return (await this.#search({ uid: `${last + 1}:*` })).filter((uid) => uid > last);
  }

  /** The UIDs of the oldest mail and the newest. */
  ends(): Promise<number[]> {
    return this.#search({ seq: "1,*" });
  }

  /** Those of these mails that are still there. */
  fetch(uids: string, query: FetchQueryObject): Promise<FetchMessageObject[]> {
    return this.#ask((client) => client.fetchAll(uids, query, { uid: true }));
  }

  /** Waits in IDLE until mail may have come since the last `uidsAfter`. */
  async idle(): Promise<void> {
    if (this.#hasNews) return;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#wake = resolve;
    const timer = setTimeout(resolve, IDLE_MS);
    this.#client?.idle().catch(() => {});
    await promise;
    clearTimeout(timer);
  }

  close(): void {
    this.signal.removeEventListener("abort", this.#abort);
    this.#client?.close();
    this.#wake();
  }

  #search(query: { uid: string } | { seq: string }): Promise<number[]> {
    return this.#ask(async (client) => {
      const uids = await client.search(query, { uid: true });
      if (Array.isArray(uids)) return uids;
      throw new Error("it would not list the folder");
    });
  }

  async #ask<Answer>(command: (client: ImapFlow) => Promise<Answer>): Promise<Answer> {
    try {
      if (this.#client!.isClosed) throw new Error("it closed the connection");
      return await command(this.#client!);
    } catch (error) {
      throw explained(error, this.account, this.#secret);
    }
  }
}

// The package asks for the machine's name as it loads, so nothing else may make it load.
async function loadClient(): Promise<typeof ImapFlow> {
  try {
    return (await import("../../deps/imapflow.ts")).ImapFlow;
  } catch (error) {
    if ((error as Error).name !== "NotCapable") throw error;
    throw new InputError(
      "IMAP needs Deno's permissions --allow-env and --allow-sys=hostname; run or install with " +
        "--allow-sys=systemMemoryInfo,hostname",
    );
  }
}
