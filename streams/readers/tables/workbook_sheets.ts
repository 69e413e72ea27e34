import { Buffer } from "node:buffer";
import { unzipSync, zipSync } from "../../deps/fflate.ts";
import { readSheets } from "../../deps/read_excel_file.ts";
import { InputError } from "../../values/input_error.ts";
import { MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS } from "../parsing/limits.ts";

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly unknown[])[];
}

const AS_CSV = "save or export it as CSV";
const NEEDED_PART = /^xl\/(?!drawings|charts|pivot|theme|calcChain|externalLinks).*\.(?:xml|rels)$/;
const ROW_OR_CELL = /<(?:\w+:)?(row|c)\s(?:[^<>]*?\s)?r\s*=\s*["']([^"'<>]*)["'][^<>]*>/g;

/** The sheets of an .xlsx file. `onExpanded` hears of each part's size before it is unpacked. */
export async function sheetsIn(
  zip: Uint8Array,
  onExpanded: (bytes: number) => void,
): Promise<Sheet[]> {
  try {
    const parts = unpacked(zip, onExpanded);
    // The library sees only the parts that were measured, and has nothing left to inflate.
    const stored = zipSync(parts, { level: 0 });
    // Numbers stay as they are written, since a long id does not fit a double.
    const sheets = await readSheets(stored.buffer as ArrayBuffer, { parseNumber: (text) => text });
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason = String((error as Error).message).slice(0, 100);
    throw new InputError(`the workbook is damaged or cut short (${reason}); ${AS_CSV}`);
  }
}

function unpacked(
  zip: Uint8Array,
  onExpanded: (bytes: number) => void,
): Record<string, Uint8Array> {
  let bytes = 0;
  const parts = unzipSync(zip, {
    // A part never grows beyond the size that it declares.
    filter({ name, size, originalSize }) {
      if (!NEEDED_PART.test(name)) return false;
      if ((bytes += Math.max(size, originalSize)) > MAX_WORKBOOK_BYTES) {
        throw new InputError(
          `the workbook expands to more than ${MAX_WORKBOOK_BYTES >> 20} MiB; ${AS_CSV}`,
        );
      }
      onExpanded(originalSize);
      return true;
    },
  });
  if (!("xl/workbook.xml" in parts)) {
    throw new InputError(`this is an office document, but not an .xlsx workbook; ${AS_CSV}`);
  }
  const cells = Object.values(parts).reduce((sum, part) => sum + areaOf(part), 0);
  if (!(cells <= MAX_WORKBOOK_CELLS)) {
    const most = MAX_WORKBOOK_CELLS.toLocaleString("en-US");
    throw new InputError(`the workbook's sheets span more than ${most} cells; ${AS_CSV}`);
  }
  return parts;
}

/** The library fills the rectangle up to the farthest value, however few values there are. */
function areaOf(part: Uint8Array): number {
  const xml = Buffer.from(part.buffer, part.byteOffset, part.length).toString("latin1");
  let [rows, filledRows, columns] = [0, 0, 0];
  for (const [tag, kind, place] of xml.matchAll(ROW_OR_CELL)) {
    const [, letters = "", number] = /^([A-Z]*)(\d+)$/.exec(place) ?? [];
    rows = Math.max(rows, Number(number));
    if (kind === "row" || tag.endsWith("/>")) continue;
    let column = 0;
    for (const letter of letters) column = 26 * column + letter.charCodeAt(0) - 64;
    filledRows = rows;
    columns = Math.max(columns, column);
  }
  return Math.max(rows, filledRows * columns);
}
