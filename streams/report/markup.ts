import { printable } from "../values/escape.ts";

/** Text that is HTML already. Any other text is escaped when it is put into an element. */
export class Markup {
  constructor(readonly html: string) {}
}

/** What an element may hold. `false` and `undefined` stand for nothing. */
export type Content = Markup | string | number | false | undefined | readonly Content[];

type Attributes = Readonly<Record<string, string | number | false | undefined>>;

const VOID_ELEMENTS: readonly string[] = ["meta", "wbr"];

/** An element of HTML or SVG. Classes follow its name, as in `td.time.muted`. */
export function element(selector: string, attributes: Attributes, ...content: Content[]): Markup {
  const [name, ...classes] = selector.split(".");
  const written = Object.entries<Attributes[string]>({
    class: classes.join(" ") || undefined,
    ...attributes,
  })
    .filter(([, value]) => value !== undefined && value !== false)
    .map(([key, value]) => ` ${key}="${escaped(String(value))}"`).join("");
  const rest = VOID_ELEMENTS.includes(name) ? "" : `${htmlOf(content)}</${name}>`;
  return new Markup(`<${name}${written}>${rest}`);
}

/** An element with no attribute but its classes. */
export function tag(selector: string, ...content: Content[]): Markup {
  return element(selector, {}, content);
}

/** A template tag for text with markup in it: sentence`Ask ${tag("b", name)}.` */
export function sentence(texts: TemplateStringsArray, ...parts: Content[]): Content {
  return texts.map((text, i) => [text, parts[i]]);
}

/** A column's heading and classes, and how it shows a row. */
export type Column<Row> = readonly [heading: string, classes: string, cell: (row: Row) => Content];

/** A table of rows. A column that is `false` is left out. On a phone, cells show their headings. */
export function table<Row>(rows: readonly Row[], columns: (Column<Row> | false)[]): Markup {
  const shown = columns.filter((column) => column !== false);
  const head = tag("tr", shown.map(([heading, classes]) => tag(`th${classes}`, heading)));
  const cellsOf = (row: Row) =>
    shown.map(([heading, classes, cell]) =>
      element(`td${classes}`, { "data-heading": heading }, cell(row))
    );
  return tag("table", tag("thead", head), tag("tbody", rows.map((row) => tag("tr", cellsOf(row)))));
}

/** Content that opens on a click. It is printed only when open, and paper says where it is. */
export function folded(title: string, content: Content): Content {
  const summary = tag("summary", title, tag("span.unprinted", " are in the HTML file."));
  return tag("details", summary, content);
}

function htmlOf(content: Content): string {
  if (content instanceof Markup) return content.html;
  if (content === false || content === undefined) return "";
  return typeof content === "object" ? content.map(htmlOf).join("") : escaped(String(content));
}

// Marks that reorder text are spelt out, so that one name cannot pass for another.
function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
