import { show } from "../../../lib/edge.ts";
import { HttpError } from "../errors.ts";

// What clients send when nobody told them a type, and what browsers call the files that we read.
const RECOGNISED_BY_CONTENT = new RegExp(
  "^(?:|text/(?:plain|x-log)|message/rfc822|application/(?:x-www-form-urlencoded|octet-stream" +
    "|mbox|(?:x-)?g?zip(?:-compressed)?|vnd\\.ms-(?:excel|outlook)|.*spreadsheetml\\.sheet)|.*json.*)$",
);
const BLANK_OR_BOM = [0x20, 0x09, 0x0a, 0x0d, 0xef, 0xbb, 0xbf];

/** The first character that is not blank, if there is one. */
export function openerOf(bytes: Uint8Array): string | undefined {
  const first = bytes.find((byte) => !BLANK_OR_BOM.includes(byte));
  return first === undefined ? undefined : String.fromCharCode(first);
}

/** The format that a media type stands for, or nothing where the content has to tell. */
export function formatOf(type: string, opener: string | undefined): "csv" | "tsv" | undefined {
  if (type.endsWith("csv")) return "csv";
  if (type === "text/tab-separated-values") return "tsv";
  const isXml = type.endsWith("/xml") && opener !== "{" && opener !== "[";
  if (isXml || RECOGNISED_BY_CONTENT.test(type)) return undefined;
  const types = "application/json, text/csv, or any file as application/octet-stream";
  const remedy = type === "multipart/form-data" ? "the file itself as the body" : types;
  throw new HttpError(415, `Cannot read events from ${show(type)}; send ${remedy}`);
}

export function emptyBody(): HttpError {
  const example = '{"from": "ann", "to": "bob", "time": 1}';
  return new HttpError(400, `The body is empty; send events such as ${example}`);
}
