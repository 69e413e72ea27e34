import { posix } from "node:path";
import { InputError } from "../../../values/input_error.ts";
import { detached } from "../../../values/recent_map.ts";
import { MAX_WORKBOOK_BYTES } from "../../parsing/limits.ts";
import { CellText, isDateFormat } from "./cell_text.ts";
import { AS_CSV, damaged, type Parts } from "./parts.ts";

const WORKBOOK = "xl/workbook.xml";
const RELATIONSHIPS = "xl/_rels/workbook.xml.rels";
const MOST_SHEETS = 10_000;

export interface Sheet {
  readonly name: string;
  readonly path: string;
}

/** All of a workbook that is held in memory: what its sheets need to be read. */
export interface Contents {
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** For each style, whether it shows a number as a date or a clock. */
  readonly dateStyles: readonly boolean[];
  readonly since1904: boolean;
}

/** `onExpanded` hears of each part's size before it is unpacked. */
export async function contentsOf(
  parts: Parts,
  onExpanded: (bytes: number) => void,
): Promise<Contents> {
  if (parts.sizeOf(WORKBOOK) === undefined) {
    throw new InputError(`this is an office document, but not an .xlsx workbook; ${AS_CSV}`);
  }
  let heldBytes = 0;
  const measured = (path: string) => {
    const bytes = parts.sizeOf(path) ?? 0;
    if ((heldBytes += bytes) > MAX_WORKBOOK_BYTES) {
      const most = `${MAX_WORKBOOK_BYTES >> 20} MiB`;
      throw new InputError(`the workbook's strings and styles take more than ${most}; ${AS_CSV}`);
    }
    onExpanded(bytes);
    return path;
  };
  const { names, since1904 } = await outlineIn(parts, measured(WORKBOOK));
  const related = await relatedIn(parts, measured(RELATIONSHIPS));
  const sheets = [...names].flatMap(([id, name]) => {
    const part = related.get(id);
    if (part === undefined) throw damaged("a sheet is missing");
    return part.kind === "worksheet" ? [{ name, path: part.path }] : [];
  });
  for (const { path } of sheets) onExpanded(parts.sizeOf(path) ?? 0);
  const [strings, styles] = ["sharedStrings", "styles"].map((kind) => {
    const path = [...related.values()].find((part) => part.kind === kind)?.path ?? `xl/${kind}.xml`;
    return parts.sizeOf(path) ? measured(path) : undefined;
  });
  return {
    sheets,
    strings: strings ? await stringsIn(parts, strings) : [],
    dateStyles: styles ? await dateStylesIn(parts, styles) : [],
    since1904,
  };
}

/** The sheets' names by their ids, and the calendar. */
async function outlineIn(parts: Parts, path: string) {
  const outline = { names: new Map<string, string>(), since1904: false };
  await parts.read(path, {
    open(element, attributes) {
      if (element === "workbookPr") {
        outline.since1904 ||= /^(?:1|true)$/.test(attributes.date1904 ?? "");
      }
      if (element !== "sheet") return;
      const [, id = ""] = Object.entries(attributes).find(([key]) => key.endsWith(":id")) ?? [];
      outline.names.set(id, attributes.name ?? "");
      if (outline.names.size > MOST_SHEETS) throw damaged("it has too many sheets");
    },
  });
  return outline;
}

async function relatedIn(parts: Parts, path: string) {
  const related = new Map<string, { kind: string; path: string }>();
  await parts.read(path, {
    open(element, { Id = "", Type = "", Target = "" }) {
      if (element !== "Relationship") return;
      related.set(Id, { kind: posix.basename(Type), path: posix.resolve("/xl", Target).slice(1) });
    },
  });
  return related;
}

async function stringsIn(parts: Parts, path: string): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  await parts.read(path, {
    open: (element) => cell.open(element),
    text: (text) => cell.text(text),
    close(element) {
      if (element === "si") strings.push(detached(cell.take()));
      else cell.close(element);
    },
  });
  return strings;
}

async function dateStylesIn(parts: Parts, path: string): Promise<boolean[]> {
  const codes = new Map<number, string | undefined>();
  const formats: number[] = [];
  let list = "";
  await parts.read(path, {
    open(element, { numFmtId = "0", formatCode }) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(element)) list = element;
      else if (element === "numFmt" && list === "numFmts") codes.set(+numFmtId, formatCode);
      else if (element === "xf" && list === "cellXfs") formats.push(+numFmtId);
    },
  });
  const dates = new Set([...new Set(formats)].filter((id) => isDateFormat(id, codes.get(id))));
  return formats.map((id) => dates.has(id));
}
