import { isRemoteAddress, pathOf } from "../../readers/sources/input.ts";
import type { Repeat } from "../../report/report.ts";
import { shellFlag, shellWord } from "../../report/shell.ts";

/** A flag as it was typed, with its value if it takes one. */
export type TypedFlag = readonly [flag: string, value?: string];

/** The command that repeats a report. A URL loses its login and query, which may be secret. */
export function repeatOf(inputs: readonly string[], flags: readonly TypedFlag[]): Repeat {
  const urls = inputs.filter(isUrl).map((input) => new URL(input));
  const hasSecrets = urls.some(({ username, password, search }) => username || password || search);
  return {
    commands: [[
      "lightcone report",
      ...inputs.map((input) => shellWord(argumentFor(input))),
      ...flags.map(([flag, value]) => shellFlag(flag, value)),
      "> report.html",
    ]],
    remarks: [
      "Inputs with the same SHA-256 give the same answer.",
      inputs.includes("-") && "Pipe the same bytes to standard input.",
      hasSecrets && "A login or query was taken off a URL, since it may be secret. Put it back.",
    ].filter((remark) => remark !== false),
  };
}

function argumentFor(input: string): string {
  if (!isUrl(input)) return /^-./s.test(input) ? `./${input}` : input;
  const { origin, pathname } = new URL(input);
  return origin + pathname;
}

// The address of a mailbox or a tenant never holds a secret.
function isUrl(input: string): boolean {
  return input !== "-" && !isRemoteAddress(input) && pathOf(input) === undefined;
}
