import { zipSync } from "../deps/fflate.ts";

/** A number shown as a date or a clock. */
export interface Serial {
  readonly serial: number;
}
type Value = string | number | boolean | Serial | undefined;

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cell(value: Value, place: string): string {
  if (value === undefined) return "";
  if (typeof value === "object") return `<c r="${place}" s="1"><v>${value.serial}</v></c>`;
  if (typeof value === "boolean") return `<c r="${place}" t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === "number") return `<c r="${place}"><v>${value}</v></c>`;
  const text = value.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
}

function rowsXml(rows: Value[][]): string {
  return rows.map((row, r) => {
    const cells = row.map((value, c) => cell(value, `${String.fromCharCode(65 + c)}${r + 1}`));
    return `<row r="${r + 1}">${cells.join("")}</row>`;
  }).join("");
}

/** An .xlsx file with these sheets, each given as rows or as the XML of its rows. */
export function workbook(
  sheets: Record<string, Value[][] | string>,
  { since1904 = false } = {},
): Uint8Array {
  const names = Object.keys(sheets);
  const list = (item: (name: string, number: number) => string) =>
    names.map((name, i) => item(name, i + 1)).join("");
  const parts: Record<string, string> = {
    "[Content_Types].xml": "<Types/>",
    "xl/workbook.xml":
      `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><workbookPr date1904="${
        Number(since1904)
      }"/><sheets>` +
      `${
        list((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="s${n}"/>`)
      }</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels":
      `<Relationships><Relationship Id="t" Type="${RELATIONSHIPS}/styles" Target="styles.xml"/>` +
      `${
        list((_, n) =>
          `<Relationship Id="s${n}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${n}.xml"/>`
        )
      }</Relationships>`,
    "xl/styles.xml":
      `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
  };
  Object.values(sheets).forEach((rows, i) => {
    const xml = typeof rows === "string" ? rows : rowsXml(rows);
    parts[`xl/worksheets/sheet${i + 1}.xml`] =
      `<worksheet ${MAIN}><sheetData>${xml}</sheetData></worksheet>`;
  });
  const encoder = new TextEncoder();
  const files = Object.entries(parts).map(([name, xml]) => [name, encoder.encode(xml)]);
  return zipSync(Object.fromEntries(files), { mtime: "2024-03-05" });
}
