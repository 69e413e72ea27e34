import { InputError } from "../../../values/input_error.ts";
import { MAX_COLUMNS, MAX_RECORD, MAX_RECORD_TEXT } from "../../parsing/limits.ts";
import { CellText, isoText, numberText, serialText } from "./cell_text.ts";
import type { Contents } from "./contents.ts";
import { AS_CSV, type Attributes, damaged, type XmlListener } from "./parts.ts";

/** Empty cells take no room in the file, so a small one could have billions of them. */
const FREE_GAPS = 20_000_000;
const GAPS_PER_VALUE = 100;
const BEFORE_A = "A".charCodeAt(0) - 1;

export interface SheetRow {
  readonly cells: string[];
  readonly number: number;
}

/** Turns a sheet's XML into rows of text. Rows without a value are left out. */
export class SheetRows implements XmlListener {
  /** The rows that are complete. Their reader takes them out. */
  readonly ready: SheetRow[] = [];
  readonly #text = new CellText();
  #attributes: Attributes = {};
  #cells: string[] = [];
  #number = 0;
  #column = -1;
  #rowLength = 0;
  #gapsLeft = FREE_GAPS;

  constructor(private readonly contents: Contents) {}

  open(element: string, attributes: Attributes): void {
    if (element === "c") {
      this.#attributes = attributes;
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
    } else if (element === "row") {
      this.#number = Number(attributes.r) || this.#number + 1;
      this.#column = -1;
    } else this.#text.open(element);
  }

  text(text: string): void {
    this.#text.text(text);
  }

  close(element: string): void {
    if (element === "c") this.#put(this.#valueOf(this.#text.take()));
    else if (element !== "row") this.#text.close(element);
    else if (this.#cells.length > 0) {
      this.ready.push({ cells: this.#cells, number: this.#number });
      this.#cells = [];
      this.#rowLength = 0;
    }
  }

  #valueOf(text: string): string {
    const { t: type = "n", s: style = 0 } = this.#attributes;
    const { strings, dateStyles, since1904 } = this.contents;
    if (text === "") return "";
    if (type === "b") return String(text === "1" || text === "true");
    if (type === "d") return isoText(text);
    if (type === "n" && dateStyles[+style]) return serialText(text, since1904);
    const value = type === "s" ? strings[+text] : text;
    if (value === undefined) throw damaged(`row ${this.#number} has a string that is missing`);
    return numberText(value);
  }

  #put(value: string): void {
    const [cells, column] = [this.#cells, this.#column];
    if (value === "") return;
    if (column < 0 || column >= MAX_COLUMNS) throw damaged(`row ${this.#number} has a stray cell`);
    if ((this.#rowLength += value.length) > MAX_RECORD) {
      throw new InputError(`row ${this.#number} is longer than ${MAX_RECORD_TEXT}; shorten it`);
    }
    if ((this.#gapsLeft += GAPS_PER_VALUE - Math.max(0, column - cells.length)) < 0) {
      throw new InputError(`the sheet's values lie too far apart; ${AS_CSV}`);
    }
    while (cells.length < column) cells.push("");
    cells[column] = value;
  }
}

/** The index of the column in a place such as `AB12`. */
function columnOf(place: string): number {
  let column = 0;
  for (let i = 0; place.charCodeAt(i) > BEFORE_A; i++) {
    column = 26 * column + place.charCodeAt(i) - BEFORE_A;
  }
  return column - 1;
}
