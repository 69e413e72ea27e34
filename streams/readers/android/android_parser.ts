import { show } from "../../../lib/edge.ts";
import { SaxesParser } from "../../deps/saxes.ts";
import { MAX_DEPTH, MAX_RECORD, MAX_RECORD_TEXT } from "../parsing/limits.ts";
import type { Parser } from "../parsing/parser.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { DataDigests, textTags } from "./text_tags.ts";
import { type BackupEntry, Texts, type XmlAttributes } from "./texts.ts";

const MOST_MEMBERS = 10_000;
const MOST_PARTS = 1000;
/** Attachments are attributes of many megabytes. No value that is used comes near this length. */
const LONGEST_RUN = 64 << 10;
/** Hides `&` from the XML parser: the app writes emoji as references that XML forbids. */
const AMPERSAND = "\ue000";
const ENTITIES: XmlAttributes = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** Reads the XML of the Android app SMS Backup & Restore. */
export class AndroidParser implements Parser {
  readonly #xml = new SaxesParser();
  readonly #texts: Texts;
  readonly #digests: DataDigests | undefined;
  #entry: BackupEntry | undefined;
  #depth = 0;
  /** Characters since the last quote or angle bracket. */
  #run = 0;
  #lastTagAt = 0;
  #written = 0;
  #ending = false;

  constructor(private readonly context: InputContext) {
    this.#texts = new Texts(context, unescaped);
    this.#digests = context.tags.kinds.has("sha256") ? new DataDigests() : undefined;
    this.#xml.on("opentag", ({ name, attributes }) => this.#open(name, attributes));
    this.#xml.on("closetag", ({ name }) => this.#close(name));
    this.#xml.on("error", ({ message }) => {
      // Bodies hold control characters, which do no harm.
      if (this.#ending || message.includes("disallowed character.")) return;
      const reason = message.replace(/^[\d:]+ |\.$/g, "");
      context.reject(`the XML is malformed (${reason}); export it again`, this.#xml.line);
    });
  }

  write(text: string): void {
    const kept = (this.#digests?.replaceIn(text) ?? text).replace(/[^"'<>]+|["'<>]+/g, (run) => {
      if (`"'<>`.includes(run[0])) this.#run = 0;
      else this.#run += run.length;
      const over = this.#run - LONGEST_RUN;
      return over > 0 ? run.slice(0, Math.max(0, run.length - over)) : run;
    });
    this.#xml.write(kept.replaceAll("&", AMPERSAND));
    this.#written += kept.length;
    if (this.#written - this.#lastTagAt <= MAX_RECORD) return;
    throw this.context.error(
      `an XML tag is longer than ${MAX_RECORD_TEXT}; export it again`,
      this.#xml.line,
    );
  }

  end(): void {
    this.#ending = true;
    if (this.#depth > 0) {
      this.context.notice("the backup is cut short; read the messages before the cut");
    }
  }

  #open(name: string, attributes: XmlAttributes): void {
    const { line, position } = this.#xml;
    this.#lastTagAt = position;
    if (this.#depth === 0 && !/^(?:smses|allsms)$/.test(name)) {
      throw this.context.error(markupProblem(name));
    }
    if (++this.#depth > MAX_DEPTH) {
      throw this.context.error(
        `the XML nests more than ${MAX_DEPTH} levels deep; export it again`,
        line,
      );
    }
    if (name === "sms" || name === "mms") this.#entry = { attributes, line, addrs: [], parts: [] };
    if (name === "part" && this.context.tags.wantsAny) this.#addPart(attributes);
    if (name !== "addr" || this.#entry === undefined) return;
    if (this.#entry.addrs.push(attributes) <= MOST_MEMBERS) return;
    throw this.context.error(
      `a message has more than ${MOST_MEMBERS} addresses; export it again`,
      line,
    );
  }

  #addPart(part: XmlAttributes): void {
    const parts = this.#entry?.parts ?? [];
    if (parts.length < MOST_PARTS) parts.push(part);
    else this.context.tags.overLimit++;
  }

  #close(name: string): void {
    this.#depth--;
    const entry = this.#entry;
    if (entry === undefined || (name !== "sms" && name !== "mms")) return;
    this.#entry = undefined;
    try {
      this.#texts.emit(entry, textTags(entry, this.context.tags, unescaped));
    } catch (error) {
      this.context.rejectFor(error, entry.line);
    }
  }
}

function markupProblem(root: string): string {
  return root.toLowerCase() === "html"
    ? "this is a web page (HTML); download the data file itself"
    : `this is XML with the root ${show(root)}, not an SMS Backup & Restore file; export it as CSV`;
}

function unescaped(value: string): string {
  return value.replaceAll(AMPERSAND, "&").replace(
    /&(?:#(\d{1,6}|x[\da-f]{1,5})|([a-z]+));/gi,
    (whole, code?: string, name = "") =>
      code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[name] ?? whole,
  );
}
