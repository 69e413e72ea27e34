import { Buffer } from "node:buffer";
import { tagsOf } from "../../../lib/tags/tag.ts";
import type { TagChoice, TagKind } from "../../values/tags/choice.ts";
import { type Attachment, contentTags } from "../../values/tags/content.ts";
import { listInCell } from "../../values/tags/tag_list.ts";
import { type ColumnLayout, edgeColumns } from "./columns.ts";
import { isObject } from "./preset.ts";

/** Each sort of column: the kinds of tag that it gives, and its usual names, the surest first. */
const COLUMNS = {
  subject: {
    kinds: ["subject", "link", "phrase"],
    keys: "subject messagesubject emailsubject mailsubject subjectline betreff objet asunto " +
      "oggetto onderwerp assunto",
  },
  thread: { kinds: ["thread"], keys: "thread threadid conversationid" },
  text: {
    kinds: ["link", "phrase"],
    keys: "body text messagebody messagetext textbody bodytext smstext content message msg " +
      "htmlbody bodyhtml html bodypreview",
  },
  links: { kinds: ["link"], keys: "urls url links link" },
  files: {
    kinds: ["file", "sha256"],
    keys: "attachmentnames attachmentname attachmentfilenames attachmentfilename filenames " +
      "filename attachments attachment",
  },
  digests: {
    kinds: ["sha256"],
    keys: "sha256 attachmentsha256 attachmenthashes attachmenthash filehash",
  },
} satisfies Record<string, { kinds: TagKind[]; keys: string }>;

/** Where each sort of column is, and the column `tags`. One that gives nothing wanted is absent. */
type TagColumns = Partial<Record<keyof typeof COLUMNS | "tags", number>>;

const FILE_SEPARATOR = /[;|\n]|(?<=\.\w{2,5}),/;
/** What stands in a column that only counts attachments, or has none to name. */
const NO_FILE = /^(?:\d*|true|false|yes|no|none|null|n\/a|-)$/i;
const MARKUP = /<\/(?:html|body|div|p|a|b|span|td)>|<br ?\/?>/i;

/** Finds the tags in the rows of one table. */
export class RowTags {
  readonly #columns = new WeakMap<ColumnLayout, TagColumns | undefined>();

  constructor(private readonly choice: TagChoice) {}

  /** Whether rows of this layout may have tags that were asked for. */
  areIn(layout: ColumnLayout): boolean {
    return this.#columnsOf(layout) !== undefined;
  }

  /** `values` are a row's cells, or a record's values as they were in JSON. */
  of(values: readonly unknown[], layout: ColumnLayout): readonly string[] | undefined {
    const columns = this.#columnsOf(layout);
    if (columns === undefined) return undefined;
    const at = (index = -1) => {
      // Commas in a last cell are often left unquoted.
      const spills = index === layout.keys.length - 1 && values.length > layout.keys.length;
      return spills ? values.slice(index).filter(Boolean).join(",") : values[index];
    };
    const [given, body] = [at(columns.tags), textOf(at(columns.text))];
    const isHtml = MARKUP.test(body);
    const digests = textOf(at(columns.digests)).match(/\b[\da-f]{64}\b/gi) ?? [];
    const links = textOf(at(columns.links)).replace(/[;,|](?=https?:|www\.)/gi, " ");
    return contentTags({
      subject: textOf(at(columns.subject)),
      thread: textOf(at(columns.thread)).trim().replace(/^<(.*)>$/, "$1"),
      text: isHtml ? links : `${body}\n${links}`,
      html: isHtml ? body : undefined,
      attachments: [...attachmentsIn(at(columns.files)), ...digests.map((sha256) => ({ sha256 }))],
    }, this.choice).concat(typeof given === "string" ? listInCell(given) : tagsOf({ tags: given }));
  }

  #columnsOf(layout: ColumnLayout): TagColumns | undefined {
    if (!this.choice.wantsAny) return undefined;
    if (this.#columns.has(layout)) return this.#columns.get(layout);
    const taken = edgeColumns(layout);
    const indexOf = (keys: string) =>
      keys.split(" ").map((key) => layout.keys.indexOf(key))
        .find((index) => index >= 0 && !taken.includes(index));
    const found = Object.entries(COLUMNS)
      .filter(([, { kinds }]) => kinds.some((kind) => this.choice.kinds.has(kind)))
      .map(([sort, { keys }]) => [sort, indexOf(keys)])
      .concat([["tags", indexOf("tags")]])
      .filter(([, index]) => index !== undefined);
    const columns = found.length > 0 ? Object.fromEntries(found) : undefined;
    this.#columns.set(layout, columns);
    return columns;
  }
}

/** Microsoft Graph gives a body as `{ contentType, content }`. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.filter((item) => typeof item === "string").join("\n");
  const text = isObject(value) ? value.content : value;
  return typeof text === "string" || typeof text === "number" ? String(text) : "";
}

function attachmentsIn(value: unknown): Attachment[] {
  const listed = typeof value === "string" ? listInCell(value, FILE_SEPARATOR) : [value].flat();
  return listed.flatMap((item): Attachment[] => {
    if (typeof item === "string") return NO_FILE.test(item.trim()) ? [] : [{ name: item }];
    if (!isObject(item) || item.isInline === true) return [];
    const { name, filename, fileName, contentBytes, sha256 } = item;
    const bytes = typeof contentBytes === "string"
      ? Buffer.from(contentBytes, "base64")
      : undefined;
    return [{ name: textOf(name ?? filename ?? fileName), bytes, sha256: textOf(sha256) }];
  });
}
