import { folded } from "./text.ts";

// What mail programs put before a reply or a forward, in the languages that have a word for it.
const PREFIXES = "re fw fwd aw wg sv vs vb vl antw doorst tr rif r i rv res enc odp pd ynt ilt " +
  "vá továbbítás atb απ σχετ πρθ отв ответ пересл 回复 回覆 答复 转发 轉寄 返信 転送 회신 전달";
const PREFIX = String.raw`(?:${PREFIXES.replaceAll(" ", "|")}) ?(?:\[\d+\]|\(\d+\))? ?[:：]`;
// Gateways and lists put labels in brackets or between stars. One with a number, such as a ticket's,
// tells topics apart and stays.
const LABEL = String.raw`\[[^\][\d]{1,40}\]:?|\*{2,5} ?(?:spam|external) ?\*{2,5}|ext(?:ernal)?:`;
const LEADER = new RegExp(`(?:${PREFIX}|${LABEL}) ?`, "uy");
// Some programs wrap a forward's whole subject, and others mark its end.
const WRAPPED = /^\[fwd?: ?(.*)\]$|^(.*?) ?\(fwd\)$/;
const MOST_WRAPPINGS = 8;

/** What stays the same when a decoded subject is answered or forwarded. It may be empty. */
export function normalSubject(subject: string): string {
  let text = folded(subject);
  for (let i = 0; i < MOST_WRAPPINGS; i++) {
    text = withoutLeaders(text);
    const wrapped = WRAPPED.exec(text);
    if (wrapped === null) break;
    text = (wrapped[1] ?? wrapped[2]).trim();
  }
  return text === "(no subject)" ? "" : text;
}

function withoutLeaders(text: string): string {
  let start = 0;
  for (;;) {
    LEADER.lastIndex = start;
    if (/^\[fwd?:/.test(text.slice(start, start + 5)) || !LEADER.test(text)) break;
    start = LEADER.lastIndex;
  }
  return text.slice(start);
}
