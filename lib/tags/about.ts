import { show } from "../edge.ts";
import { fitsGlob } from "../glob.ts";
import { kindOf, valueOf } from "./tag.ts";

/**
 * A topic: a pattern for whole tags such as `file:*.xlsx`, a text that a tag's value holds, or a list
 * of which any will do. Case never matters. In a pattern, `\*` is a star itself.
 */
export type About = string | readonly string[];

// Their values are made by machines, so a word would be found in them by chance.
const OPAQUE_KINDS = ["thread", "sha256"];
const WILDCARD = /(?<!\\)\*/;

/** Checks a topic, and gives it as a list. */
export function checkAbout(about: About, option = "about"): string[] {
  const texts: readonly unknown[] = Array.isArray(about) ? about : [about];
  const isText = (text: unknown): text is string => typeof text === "string" && text.trim() !== "";
  if (texts.length > 0 && texts.every(isText)) return [...new Set(texts)];
  const got = texts.length === 0 ? "an empty list" : show(texts.find((text) => !isText(text)));
  throw new TypeError(`Cannot search: "${option}" must be a text or a list of some, got ${got}`);
}

/** The topic of just this tag, whatever stars it has. */
export function exactly(tag: string): string {
  return kindOf(tag) === undefined ? tag : tag.replaceAll("*", "\\*");
}

/** Tells which tags are about a topic. */
export class TagMatcher {
  /** The patterns without a wildcard, in lower case. An index can look them up. */
  readonly wholeTags: Set<string> = new Set();
  /** Every other tag that matches holds one of these, in lower case. */
  readonly clues: string[] = [];
  readonly #globs: string[][] = [];
  readonly #texts: string[] = [];

  constructor(about: readonly string[]) {
    for (const text of about.map((text) => text.toLowerCase())) {
      const parts = text.split(WILDCARD).map((part) => part.replaceAll("\\*", "*"));
      if (kindOf(text) === undefined) this.#texts.push(text);
      else if (parts.length === 1) this.wholeTags.add(parts[0]);
      else this.#globs.push(parts);
      if (kindOf(text) === undefined) this.clues.push(text);
      else if (parts.length > 1) this.clues.push(clueAmong(parts));
    }
  }

  /** Whether tags other than `wholeTags` may match. */
  get needsSearch(): boolean {
    return this.clues.length > 0;
  }

  matches(tag: string): boolean {
    const lower = tag.toLowerCase();
    if (this.wholeTags.has(lower)) return true;
    if (this.#globs.some((parts) => fitsGlob(parts, lower))) return true;
    return this.#texts.some((text) => lower.includes(text) && valueHolds(lower, text));
  }

  matchesAny(tags: readonly string[]): boolean {
    return tags.some((tag) => this.matches(tag));
  }
}

// A kind is a poor clue, since so many tags have it.
function clueAmong([first, ...others]: readonly string[]): string {
  return others.reduce((a, b) => b.length > a.length ? b : a, valueOf(first)) || first;
}

function valueHolds(tag: string, text: string): boolean {
  return !OPAQUE_KINDS.includes(kindOf(tag) ?? "") && valueOf(tag).includes(text);
}
