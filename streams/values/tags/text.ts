/** A longer tag is cut to this many characters. */
export const LONGEST_TAG = 500;

// Controls and the marks that turn text around could disguise a tag, and stores refuse NUL.
const SPACES = /[\s\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu;

/** Most texts are like this already. */
const PLAIN = /^[!-~]+(?: [!-~]+){0,100}$/;

/** A text on one line, with single spaces. */
export function oneLine(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.toWellFormed().replace(SPACES, " ").trim();
}

/** `oneLine`, in the one spelling by which tags are compared. */
export function folded(text: string): string {
  return oneLine(text).normalize("NFC").toLowerCase();
}

/** A tag within the limit on length. No character is cut in two. */
export function shortened(tag: string): string {
  if (tag.length <= LONGEST_TAG) return tag;
  return tag.slice(0, LONGEST_TAG).replace(/\p{Surrogate}$/u, "").trimEnd();
}
