const BLOCKS = new Set(
  ("p div br hr li ul ol dl dt dd tr td th table blockquote pre h1 h2 h3 h4 h5 h6 body center " +
    "section article header footer address").split(" "),
);
const TAG_NAME = /<\/?[a-z][a-z\d:]*/iy;
const HREF = /\shref\s*=\s*["']?\s*([^\s"'>]+)/i;
const COMMENT_END = /-->/g;
const TAG_END = />/g;
const UNSHOWN_ENDS = new Map([["style", /<\/style ?>/gi], ["script", /<\/script ?>/gi]]);
/** A longer tag holds a picture, and is passed over without being kept. */
const LONGEST_MARKUP = 64 << 10;
/** Enough for an entity or the end of a comment that is cut between two pieces. */
const OVERLAP = 12;

const ENTITIES = new Map(
  ("amp& lt< gt> quot\" apos' nbsp\xa0 ensp\xa0 emsp\xa0 thinsp\xa0 shy\xad zwnj\xad zwj\xad " +
    "lsquo‘ rsquo’ ldquo“ rdquo” bdquo„ laquo« raquo» ndash– mdash— hellip… bull• middot· euro€ " +
    "pound£ yen¥ cent¢ copy© reg® trade™ sect§ deg° times× iexcl¡ iquest¿ szligß aeligæ oeligœ " +
    "oslashø ethð thornþ").split(" ").map((entry) => [entry.slice(0, -1), entry.slice(-1)]),
);
const ACCENTS = new Map(
  "grave\u0300 acute\u0301 circ\u0302 tilde\u0303 uml\u0308 ring\u030a caron\u030c cedil\u0327"
    .split(" ").map((entry) => [entry.slice(0, -1), entry.slice(-1)]),
);

/** Who is told what a page shows, and where its links lead. */
interface PageReader {
  add(text: string): void;
  addLink(link: string): void;
}

/** Takes the markup out of HTML that comes in pieces. Pictures and styles are no links. */
export class HtmlText {
  #rest = "";
  /** The end of the comment, style or script that is being passed over. */
  #until: RegExp | undefined;

  constructor(private readonly reader: PageReader) {}

  add(piece: string): void {
    const html = this.#rest + piece;
    let at = 0;
    for (let next; (next = this.#step(html, at)) > at;) at = next;
    this.#rest = html.slice(at);
  }

  end(): void {
    if (!this.#until && this.#rest[0] !== "<") this.reader.add(withoutEntities(this.#rest));
  }

  /** Reads some text or one tag, and gives its end. It stays put where it must see more. */
  #step(html: string, at: number): number {
    if (this.#until !== undefined) return this.#passOver(html, at, this.#until);
    if (html[at] === "<") return this.#markup(html, at);
    let end = html.indexOf("<", at);
    if (end < 0) end = html.indexOf("&", Math.max(at, html.length - OVERLAP));
    if (end < 0) end = html.length;
    this.reader.add(withoutEntities(html.slice(at, end)));
    return end;
  }

  #passOver(html: string, at: number, until: RegExp): number {
    until.lastIndex = at;
    if (!until.test(html)) return Math.max(at, html.length - OVERLAP);
    this.#until = undefined;
    return until.lastIndex;
  }

  #markup(html: string, at: number): number {
    if (html.startsWith("<!--", at)) {
      this.#until = COMMENT_END;
      return at + 2;
    }
    TAG_NAME.lastIndex = at;
    const isNamed = TAG_NAME.test(html);
    if (!isNamed && /[^/!?]/.test(html.charAt(at + 1))) {
      this.reader.add("<");
      return at + 1;
    }
    const end = html.indexOf(">", at);
    if (end < 0 && html.length - at < LONGEST_MARKUP) return at;
    const isClosing = html[at + 1] === "/";
    const name = isNamed
      ? html.slice(at + (isClosing ? 2 : 1), TAG_NAME.lastIndex).toLowerCase()
      : "";
    if (BLOCKS.has(name)) this.reader.add("\n");
    else if (!isClosing) this.#until = UNSHOWN_ENDS.get(name);
    const link = (name === "a" || name === "area") && HREF.exec(html.slice(at, end))?.[1];
    if (link) this.reader.addLink(withoutEntities(link));
    if (end < 0) this.#until = TAG_END;
    return end + 1 || html.length;
  }
}

function withoutEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|([a-z]{2,8}));/gi, (whole, code, name) => {
    if (code) return String.fromCodePoint(Number(`0${code}`));
    const accent = ACCENTS.get(name.slice(1));
    return accent ? name[0] + accent : ENTITIES.get(name.toLowerCase()) ?? whole;
  });
}
