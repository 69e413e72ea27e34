import { detached } from "../recent_map.ts";
import type { TagChoice } from "./choice.ts";
import { isLink, normalLink } from "./links.ts";

/** Text is searched in batches of this length. */
const BATCH = 64 << 10;
/** So much is searched again with the next batch, beside a phrase's own length. */
const OVERLAP = 4096;
/** More distinct links than this are counted without being kept. */
const MOST_LINKS = 10_000;
const LINK = /(?:https?:\/\/|(?<![\w@./-])www\.)[^\s<>"“”«»。，、）\p{Cc}]{1,4000}/giu;
/** Emphasis in plain text, and what is not shown at all. */
const UNREAD = /[*_\xad\u200b-\u200f\u2060\ufeff]/g;
/** Between two words there may be a line break, and the marks of a quotation. */
const GAP = "[\\s>|]";
/** Scripts without spaces, whose lines may break anywhere. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;
const LOOK_ALIKES = ["'‘’", '"“”„', "‐‑–—-"];

const patterns = new WeakMap<TagChoice, RegExp[]>();

/** Finds the links and the phrases in a message's texts, which may come in pieces of any size. */
export class TextScan {
  readonly #links = new Set<string>();
  readonly #phrases = new Set<string>();
  readonly #wantsLinks: boolean;
  #text = "";
  /** The end of the last batch, in which a phrase may have begun. */
  #before = "";

  constructor(private readonly choice: TagChoice) {
    this.#wantsLinks = choice.kinds.has("link");
  }

  add(text: string): void {
    this.#text += text;
    if (this.#text.length < BATCH) return;
    // The last word may be a link that goes on.
    const lastWord = /\s(?=\S*$)/.exec(this.#text.slice(-OVERLAP))?.index ?? OVERLAP;
    this.#search(this.#text.length - OVERLAP + lastWord);
  }

  addLink(link: string): void {
    if (!this.#wantsLinks || !isLink(link)) return;
    const normal = normalLink(link);
    if (!normal || this.#links.has(normal)) return;
    if (this.#links.size < MOST_LINKS) this.#links.add(detached(normal));
    else this.choice.overLimit++;
  }

  /** Ends one text. No phrase runs on into the next. */
  end(): void {
    this.#search(this.#text.length);
    this.#before = "";
  }

  /** The tags of the texts that have ended. */
  get tags(): string[] {
    const phrases = this.choice.phrases.filter((phrase) => this.#phrases.has(phrase));
    return [
      ...[...this.#links].map((link) => `link:${link}`),
      ...phrases.map((phrase) => `phrase:${phrase}`),
    ];
  }

  #search(length: number): void {
    if (length === 0) return;
    const text = this.#text.slice(0, length);
    this.#text = this.#text.slice(length);
    if (this.#wantsLinks) {
      for (const link of text.match(LINK) ?? []) this.addLink(withoutPunctuation(link));
    }
    const { phrases } = this.choice;
    if (this.#phrases.size === phrases.length) return;
    const plain = this.#before + text.replace(UNREAD, "").normalize("NFC").toLowerCase();
    if (!patterns.has(this.choice)) patterns.set(this.choice, phrases.map(patternOf));
    patterns.get(this.choice)!.forEach((pattern, i) => {
      if (pattern.test(plain)) this.#phrases.add(phrases[i]);
    });
    this.#before = plain.slice(-OVERLAP - Math.max(...phrases.map(({ length }) => length)));
  }
}

function patternOf(phrase: string): RegExp {
  const words = phrase.replace(UNREAD, "").replace(/[ >|]+/g, " ").trim();
  const parts = [...words].map((character, i) => {
    if (character === " ") return `${GAP}+`;
    const alike = LOOK_ALIKES.find((characters) => characters.includes(character));
    if (alike !== undefined) return `[${alike}](?:\\n${GAP}*)?`;
    if (i > 0 && UNSPACED.test(character)) return `(?:\\n${GAP}*)?${character}`;
    return character.replace(/[\\^$.+?()[\]{}]/, "\\$&");
  });
  return new RegExp(parts.join("") || "(?!)");
}

/** A link in a sentence, without the full stop or the bracket that follows it. */
function withoutPunctuation(link: string): string {
  // Outlook writes a link's text and its target side by side, as in `a.com[http://a.com]`.
  let bare = link.replace(/\]?[[(](?:https?|mailto):.*/i, "");
  for (;;) {
    const last = bare.slice(-1);
    const opener = last === ")" ? "(" : last === "]" ? "[" : undefined;
    const isStray = opener && bare.split(opener).length < bare.split(last).length;
    if (!isStray && !/[.,;:!?'’*]/.test(last)) return bare;
    bare = bare.slice(0, -1);
  }
}
