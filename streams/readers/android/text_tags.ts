import { createHash, type Hash } from "node:crypto";
import type { TagChoice } from "../../values/tags/choice.ts";
import { contentTags } from "../../values/tags/content.ts";
import { Base64 } from "../mail/mime/transfer.ts";
import type { BackupEntry } from "./texts.ts";

const DATA = ' data="';
const NOT_BASE64 = /[^a-zA-Z\d+/=\s]/g;
const DIGEST_MARK = "sha256-";

/** The tags of an SMS or an MMS. `unescaped` gives the text of an attribute. */
export function textTags(
  { attributes, parts }: BackupEntry,
  choice: TagChoice,
  unescaped: (value: string) => string,
): string[] {
  if (!choice.wantsAny) return [];
  const firstOf = (...values: (string | undefined)[]) =>
    unescaped(values.find((value) => value && value !== "null") ?? "");
  const isText = ({ ct }: typeof attributes) => ct === "text/plain";
  // SMIL only lays the other parts out.
  const files = parts.filter((part) => !isText(part) && part.ct !== "application/smil");
  return contentTags({
    subject: firstOf(attributes.subject, attributes.sub).replace(/^NoSubject$|^proto:\S+$/, ""),
    text: [attributes.body, ...parts.filter(isText).map(({ text }) => text)]
      .map((text) => firstOf(text)).join("\n"),
    attachments: files.map(({ fn, name, cl, data }) => ({
      name: firstOf(fn, name, cl),
      sha256: data?.startsWith(DIGEST_MARK) ? data.slice(DIGEST_MARK.length) : undefined,
    })),
  }, choice);
}

/** Puts a digest in the place of each attachment's base64, so that the XML parser holds none. */
export class DataDigests {
  /** The end of the last piece, which may be the start of the attribute's name. */
  #before = "";
  #open: { transfer: Base64; hash: Hash } | undefined;

  replaceIn(text: string): string {
    const seen = this.#before + text;
    let kept = "";
    let at = this.#before.length;
    for (let from = 0; at < seen.length; from = at) {
      if (this.#open === undefined) {
        const start = seen.indexOf(DATA, from);
        kept += seen.slice(at, at = start < 0 ? seen.length : start + DATA.length);
        if (start >= 0) {
          this.#open = { transfer: new Base64(), hash: createHash("sha256") };
        }
        continue;
      }
      const { transfer, hash } = this.#open;
      NOT_BASE64.lastIndex = at;
      const end = NOT_BASE64.exec(seen)?.index;
      hash.update(transfer.decode(seen.slice(at, at = end ?? seen.length)));
      if (end === undefined) break;
      hash.update(transfer.decode());
      if (seen[end] === '"' && !transfer.isDamaged) kept += DIGEST_MARK + hash.digest("hex");
      this.#open = undefined;
    }
    this.#before = seen.slice(1 - DATA.length);
    return kept;
  }
}
