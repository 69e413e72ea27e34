// @ts-check

import { counted, listed } from "../wording.js";

/** @type {Record<string, string>} What the readers' kinds of tag are called. */
export const KINDS = {
  subject: "Subject",
  file: "Attachment",
  sha256: "Fingerprint",
  link: "Link",
  thread: "Thread",
  phrase: "Phrase",
};

const KIND = /^([a-z][\w-]*):(?!\s|\/\/)/i;
const DIGEST_SHOWN = 12;
const EMPTY_FILE = "sha256:e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

/**
 * A tag's kind, if the readers make such, and what it says. A user's own tag is left whole.
 * @param {string} tag
 */
export function partsOf(tag) {
  const kind = KIND.exec(tag)?.[1].toLowerCase() ?? "";
  if (!Object.hasOwn(KINDS, kind)) return { kind: undefined, text: tag };
  const text = tag.slice(kind.length + 1);
  const isCut = kind === "sha256" && text.length > DIGEST_SHOWN;
  return { kind, text: isCut ? `${text.slice(0, DIGEST_SHOWN)}…` : text };
}

/**
 * What some tags of one kind say.
 * @param {readonly string[] | undefined} tags
 * @param {string} kind
 */
export function textsOf(tags = [], kind) {
  return tags.map(partsOf).filter((parts) => parts.kind === kind).map(({ text }) => text);
}

/**
 * Those of a message's tags that `--message` follows: its subject, thread and attachments.
 * @param {readonly string[]} tags
 */
export function tagsOfMessage(tags) {
  // Many files are called "report.pdf", so names count only where there are no digests.
  const attachments = textsOf(tags, "sha256").length > 0 ? "sha256" : "file";
  return ["subject", "thread", attachments]
    .flatMap((kind) => tags.filter((tag) => partsOf(tag).kind === kind && tag !== EMPTY_FILE));
}

/**
 * A topic in a sentence: “q3 forecast”, or the attachment “plan.xlsx” or 2 other tags.
 * @param {readonly string[]} about
 */
export function topicText([first, ...others]) {
  const isPattern = /(?<!\\)\*/.test(first);
  const { kind = "subject", text } = isPattern
    ? { text: first }
    : partsOf(first.replaceAll("\\*", "*"));
  const noun = kind === "sha256" ? "file" : KINDS[kind].toLowerCase();
  const more = others.length === 0 ? "" : ` or ${counted(others.length, "other tag")}`;
  return `${kind === "subject" ? "" : `the ${noun} `}“${text}”${more}`;
}

/**
 * A topic's tags one by one.
 * @param {readonly string[]} about
 */
export function tagsText(about) {
  return listed(about.map((tag) => topicText([tag])), "or");
}
