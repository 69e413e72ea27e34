import { show } from "../../../lib/edge.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { chatInFields } from "./chats.ts";
import { isUsualName } from "./column_names.ts";
import { columnsProblem } from "./column_wording.ts";
import { type ColumnLayout, missingRoles, namedLayout } from "./columns.ts";
import { guessLayout, looksLikeData, SAMPLE_ROWS, type SampleRow } from "./guess_layout.ts";
import { announce, headerLayout, TITLE_ROWS } from "./header.ts";
import { cellOf, fieldsOf, pathsIn } from "./json_fields.ts";
import { mailLayout } from "./mail_cells.ts";
import { Pages } from "./pages.ts";
import { type Fields, isObject, type Preset } from "./preset.ts";
import { RowReader } from "./row_reader.ts";
import type { TableRules } from "./table_rules.ts";

/** The fields under which a JSON document keeps its records. */
const LIST_KEYS =
  /^(?:edges|messages|events|records|rows|items|results|data|value|emails|calls|tables|chats|list)$/i;

/** Turns values that are already parsed into edges: objects by their keys, arrays like table rows. */
export class RecordReader {
  readonly pages: Pages;
  readonly rows: RowReader;
  /** The layout of the last object that was an edge with all its values at its top. */
  usualLayout: ColumnLayout | undefined;
  /** Paths such as `sender.id` that `columns` asks for. */
  readonly #paths: string[];
  /** The presets whose records may be nested. */
  readonly #nested: Preset[];
  readonly #layouts = new Map<string, ColumnLayout>();
  #lastLayout: ColumnLayout | undefined;
  #sawEdge = false;
  #arrayLayout: ColumnLayout | undefined;
  #sample: SampleRow[] = [];

  constructor(private readonly context: InputContext, private readonly rules: TableRules) {
    this.#paths = Object.values(rules.columns).map(String).filter((name) => name.includes("."));
    this.rows = new RowReader(context, rules);
    this.pages = new Pages(context);
    this.#nested = this.#paths.length > 0 ? [] : rules.presets.filter((preset) => preset.flatten);
  }

  /** Reads one record, or a list or a page of them. */
  read(value: unknown, line: number): void {
    if (Array.isArray(value)) {
      if (!value.every(isObject)) return this.#readArray(value, line);
      for (const record of value) this.read(record, line);
    } else if (isObject(value)) this.#readObject(value, line);
    else {
      this.context.reject(
        `${show(value)} is not a record; write an object with from, to and time`,
        line,
      );
    }
  }

  /** Decides the layout of arrays with the rows there are, if one of them could be an edge. */
  decideEarly(): void {
    if (this.#sample.some(({ cells }) => looksLikeData(cells, this.rules))) {
      this.#decide();
    }
  }

  quiet(): void {
    this.decideEarly();
    this.rows.quiet();
  }

  /** Emits what was held back, or throws if it cannot be understood. */
  end(): void {
    if (this.#sample.length > 0) this.#decide();
    this.rows.end();
    this.pages.end();
  }

  /** Whether a value is an object with a sender, a recipient and a time. */
  isEdge(value: unknown): boolean {
    if (!isObject(value) || Array.isArray(value)) return false;
    const layout = namedLayout(this.#fieldsOf(value).names, this.rules);
    return missingRoles(layout).length === 0 || (layout.draft >= 0 && layout.to.length > 0);
  }

  #fieldsOf(record: Fields): { names: string[]; values: unknown[] } {
    let flat: Fields | undefined;
    for (const preset of this.#nested) flat ??= preset.flatten?.(record);
    return fieldsOf(flat ?? record, this.#paths);
  }

  /** The arrays of records in a page, or in the object that wraps one. */
  #listsIn(page: Fields, depth = 0): unknown[][] {
    return Object.entries(page).flatMap(([name, value]) => {
      if (!Array.isArray(value)) {
        return isObject(value) && depth < 2 ? this.#listsIn(value, depth + 1) : [];
      }
      return LIST_KEYS.test(name) || this.isEdge(value[0]) ? [value] : [];
    });
  }

  #readObject(record: Fields, line: number): void {
    const { context } = this;
    const { names, values } = this.#fieldsOf(record);
    const layout = this.#layoutOf(record, names, line);
    const cells = values.map(cellOf);
    if (layout.from >= 0 && layout.to.length > 0 && layout.time >= 0) {
      this.#sawEdge = true;
      if (this.#paths.length === 0) this.usualLayout = layout;
      return this.rows.read(cells, layout, line, values);
    }
    const missing = missingRoles(layout);
    // An edge that lacks one field is a bad row, even if it has a list too.
    const lists = missing.length > 1 || !this.#sawEdge ? this.#listsIn(record) : [];
    if (lists.length > 0) return this.#readPage(record, lists, line);
    if (values.every((value) => value === "")) return;
    // A draft may have no sender yet.
    let refusal = missing.length < 3 ? this.rows.refusal(cells, layout) : undefined;
    for (const preset of this.rules.presets) refusal ??= preset.aside?.(record);
    if (refusal !== undefined) return context.skip(refusal);
    if (
      missing.join() === "to" && layout.copies.length > 0 &&
      (this.#sawEdge || names.every(isUnderstood))
    ) {
      return this.rows.read(cells, { ...layout, to: layout.copies, copies: [] }, line, values);
    }
    const mails = mailLayout(names, cells, this.rules);
    if (mails !== undefined) {
      announce(mails, context, { rules: this.rules, line });
      return this.rows.read(cells, mails, line);
    }
    const chat = this.#sawEdge ? undefined : chatInFields(names);
    if (chat !== undefined) throw context.error(chat);
    if (!this.#sawEdge) context.options.onColumns?.(pathsIn(record), "name");
    const problem = this.#sawEdge
      ? `the record with ${show(names.join(", "))} has no ${missing.join(" or ")}; add it`
      : columnsProblem(layout, this.rules.columns);
    if (this.#sawEdge || context.options.skipBadRows) context.reject(problem, line);
    else throw context.error(problem, line);
  }

  #readPage(page: Fields, lists: unknown[][], line: number): void {
    const withoutLists = (_: string, value: unknown) =>
      Array.isArray(value) || typeof value === "bigint" ? undefined : value;
    this.pages.see(JSON.stringify(page, withoutLists));
    this.pages.endPage();
    const header = headerIn(page);
    if (header !== undefined && lists.some(([row]) => Array.isArray(row))) {
      if (this.#sample.length > 0) this.#decide();
      this.#arrayLayout = undefined;
      this.#readArray(header, line);
    }
    for (const list of lists) this.read(list, line);
  }

  #layoutOf(record: Fields, names: string[], line: number): ColumnLayout {
    const last = this.#lastLayout;
    if (last?.names?.length === names.length && last.names.every((name, i) => name === names[i])) {
      return last;
    }
    const signature = names.join("\n");
    let layout = this.#layouts.get(signature);
    if (layout !== undefined) return this.#lastLayout = layout;
    const { context } = this;
    layout = namedLayout(names, this.rules);
    if (this.#layouts.size >= 100) this.#layouts.clear();
    this.#layouts.set(signature, layout);
    if (missingRoles(layout).length > 0) return layout;
    announce(layout, context, { rules: this.rules, line });
    context.options.onColumns?.(pathsIn(record), "name");
    for (const role of this.#sawEdge ? [] : missingRoles(layout, context.options.columns)) {
      context.notice(
        `the first record has no field for ${role}=${context.options.columns?.[role]}`,
      );
    }
    return layout;
  }

  #readArray(values: unknown[], line: number): void {
    const cells = values.map(cellOf);
    if (cells.every((cell) => typeof cell === "string" && cell.trim() === "")) return;
    if (this.#arrayLayout !== undefined) {
      const isHeaderAgain = this.#arrayLayout.names?.every((name, i) => name === cells[i]);
      return isHeaderAgain && this.#arrayLayout.mail < 0
        ? undefined
        : this.rows.read(cells, this.#arrayLayout, line);
    }
    const texts = cells.map((cell) => Array.isArray(cell) ? cell.join(";") : String(cell));
    const header = this.#sample.length < TITLE_ROWS ? headerLayout(texts, this.rules) : undefined;
    if (header !== undefined) {
      announce(header, this.context, { rules: this.rules, line });
      this.#arrayLayout = header;
      this.#sample = [];
      return;
    }
    const mails = this.#sample.length <= 1
      ? mailLayout(this.#sample[0]?.cells ?? [], cells, this.rules)
      : undefined;
    if (mails !== undefined) {
      announce(mails, this.context, { rules: this.rules, line });
      this.#sample = [];
      this.#arrayLayout = mails;
      this.rows.read(cells, mails, line);
    } else if (this.#sample.push({ cells: texts, line }) >= SAMPLE_ROWS) this.#decide();
  }

  #decide(): void {
    const { layout, start } = guessLayout(this.#sample, this.context, this.rules);
    this.#arrayLayout = layout;
    for (const { cells, line } of this.#sample.splice(0).slice(start)) {
      this.rows.read(cells, layout, line);
    }
  }
}

/** The names that a page gives its rows' columns, as pandas and Log Analytics do. */
function headerIn(page: Fields): unknown[] | undefined {
  const name = Object.keys(page).find((key) => /^(?:columns|fields|headers?)$/i.test(key));
  const header = name && page[name];
  return Array.isArray(header) ? header : undefined;
}

/** Beside Cc or Bcc, any other field could be the To that was missed. */
function isUnderstood(name: string): boolean {
  return isUsualName(name) || /^(?:subject|body|text|tags)$/i.test(name);
}
