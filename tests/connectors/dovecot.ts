import { connect, createServer } from "node:net";
import { chmodSync, chownSync } from "node:fs";
import { lacks, outputOf, Running, tempFolder } from "../support/cli.ts";
import { until } from "../support/serve.ts";

export const NO_DOVECOT = { ignore: lacks("dovecot") || lacks("openssl") };
export const PASSWORD = "correct horse";

/** A real Dovecot on loopback, in which any user has the one password and a Maildir. */
export class Dovecot implements AsyncDisposable {
  readonly #folder = tempFolder();
  readonly path = this.#folder.path;
  readonly config = `${this.path}/dovecot.conf`;
  /** Its own authority's certificate, which has signed one for `localhost` and 127.0.0.1. */
  readonly authority = `${this.path}/ca.pem`;
  readonly maildir = `${this.path}/mail/journal`;
  port = 0;
  tlsPort = 0;
  #running: Running | undefined;

  static async start({ tls = false, settings = "" } = {}): Promise<Dovecot> {
    const dovecot = new Dovecot();
    await dovecot.#configure(tls, settings);
    await dovecot.start();
    return dovecot;
  }

  url(folder = "INBOX"): string {
    return `imap://journal@127.0.0.1:${this.port}/${folder}`;
  }

  async start(): Promise<void> {
    this.#running = new Running(["dovecot", "-F", "-c", this.config]);
    await until(() => isListening(this.port));
  }

  async stop(): Promise<void> {
    if (this.#running === undefined) return;
    // Its sessions would outlive it by some seconds.
    const sessions = Deno.readTextFileSync(
      `/proc/${this.#running.pid}/task/${this.#running.pid}/children`,
    );
    this.#running.kill();
    for (const pid of sessions.match(/\d+/g) ?? []) killIfThere(Number(pid));
    await this.#running.endInput();
    await this.#running.outcome();
    this.#running = undefined;
  }

  admin(args: string[], stdin?: string): Promise<string> {
    return outputOf(["doveadm", "-c", this.config, ...args], { stdin });
  }

  async deliver(mail: string, folder = "INBOX"): Promise<void> {
    await this.admin(["save", "-u", "journal", "-m", folder], mail);
  }

  /** Puts a mail straight into the inbox, which is quicker, and works while the server is down. */
  put(name: string, mail: string | Uint8Array, part = "cur"): string {
    const [draft, path] = [`${this.maildir}/tmp/${name}`, `${this.maildir}/${part}/${name}`];
    Deno.writeFileSync(draft, typeof mail === "string" ? new TextEncoder().encode(mail) : mail);
    Deno.renameSync(draft, path);
    return path;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop();
    this.#folder[Symbol.dispose]();
  }

  async #configure(tls: boolean, settings: string): Promise<void> {
    const { path, maildir } = this;
    [this.port, this.tlsPort] = [await freePort(), tls ? await freePort() : 0];
    // Dovecot refuses to touch mail as root.
    const isRoot = Deno.uid() === 0;
    const id = async (flag) => (await outputOf(["id", flag, ...isRoot ? ["nobody"] : []])).trim();
    const [user, group, uid, gid] = await Promise.all(["-un", "-gn", "-u", "-g"].map(id));
    chmodSync(path, 0o755);
    for (
      const folder of [
        `${path}/control`,
        maildir,
        ...["cur", "new", "tmp"].map((part) => `${maildir}/${part}`),
      ]
    ) {
      Deno.mkdirSync(folder, { recursive: true });
      chownSync(folder, Number(uid), Number(gid));
    }
    if (tls) await makeCertificates(path);
    Deno.writeTextFileSync(
      this.config,
      `base_dir = ${path}/run
      state_dir = ${path}/state
      log_path = ${path}/log
      protocols = imap
      listen = 127.0.0.1
      default_internal_user = ${user}
      default_internal_group = ${group}
      default_login_user = ${user}
      first_valid_uid = 1
      disable_plaintext_auth = no
      auth_failure_delay = 0
      mail_fsync = never
      mail_location = maildir:~:CONTROL=${path}/control/%u:INDEX=${path}/control/%u
      ${tls ? `ssl_cert = <${path}/server.pem\nssl_key = <${path}/server.key` : "ssl = no"}
      ${settings}
      passdb {
        driver = static
        args = password={PLAIN.BASE64}${btoa(PASSWORD)}
      }
      userdb {
        driver = static
        args = uid=${uid} gid=${gid} home=${path}/mail/%u allow_all_users=yes
      }
      service anvil {
        chroot =
        unix_listener anvil-auth-penalty {
          mode = 0
        }
      }
      service imap-login {
        chroot =
        inet_listener imap {
          port = ${this.port}
        }
        inet_listener imaps {
          port = ${this.tlsPort}
        }
      }\n`,
    );
  }
}

async function makeCertificates(cwd: string): Promise<void> {
  const request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2";
  const make = (args: string) => outputOf(`${request} ${args}`.split(" "), { cwd });
  await make("-subj /CN=authority -keyout ca.key -out ca.pem");
  await make(
    "-subj /CN=localhost -CA ca.pem -CAkey ca.key -keyout server.key -out server.pem " +
      "-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
  );
}

function killIfThere(pid: number): void {
  try {
    Deno.kill(pid, "SIGKILL");
  } catch {
    // It has left by itself.
  }
}

function freePort(): Promise<number> {
  const server = createServer();
  return new Promise((resolve) =>
    server.listen(0, "127.0.0.1", () => {
      const { port } = server.address() as { port: number };
      server.close(() => resolve(port));
    })
  );
}

function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => socket.destroy());
    socket.on("error", () => {}).on("close", (hadError) => resolve(!hadError));
  });
}
