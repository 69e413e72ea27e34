import process from "node:process";

const LONGEST_QUOTE = 300;

/** A variable of the environment, unless it is empty. One read from a file may end in a line break. */
export function variable(name: string): string | undefined {
  return process.env[name]?.replace(/[\r\n]+$/, "") || undefined;
}

/** The start of what a server said, fit for a log: it may have repeated what it was sent. */
export function withoutSecrets(text: string, secrets: readonly (string | undefined)[]): string {
  for (const secret of secrets) {
    if (secret) text = text.replaceAll(secret, "…").replaceAll(encodeURIComponent(secret), "…");
  }
  return text.split(/[\r\n]/, 1)[0].slice(0, LONGEST_QUOTE).replace(/\.$/, "");
}
