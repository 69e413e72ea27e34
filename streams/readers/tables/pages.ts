import { show } from "../../../lib/edge.ts";
import type { InputContext } from "../parsing/input_context.ts";

const NEXT =
  /"(@?odata\.nextLink|__next|next_?(?:page_?)?(?:ur[il]|token|cursor|link|page)?|has_?more)"\s*:\s*(?:"[^"]|true|[1-9]|\{\s*"href"\s*:\s*")/i;
const SEVERAL = /"(total_?pages|page_?count|num_?pages)"\s*:\s*(?:[2-9]|\d\d)/i;
const PREVIOUS = /"(prev(?:ious)?_?(?:page_?)?(?:ur[il])?)"\s*:\s*"[^"]/i;

/** Notices when JSON is part of an API's answer, whose other pages are not in the file. */
export class Pages {
  #isFirst = true;
  /** The fields that lead to a page before the first, and to one after the latest. */
  #previous: string | undefined;
  #next: string | undefined;
  /** The field that leads on from the page that is being read. */
  #coming: string | undefined;

  constructor(private readonly context: InputContext) {}

  /** Takes JSON that stands in a page, outside its records. */
  see(text: string): void {
    this.#coming ??= NEXT.exec(text)?.[1];
    if (this.#isFirst) this.#coming ??= SEVERAL.exec(text)?.[1];
    if (this.#isFirst) this.#previous ??= PREVIOUS.exec(text)?.[1];
  }

  endPage(): void {
    this.#next = this.#coming;
    this.#coming = undefined;
    this.#isFirst = false;
  }

  end(): void {
    const field = this.#next ?? this.#previous;
    if (field === undefined) return;
    this.context.notice(
      `this is one page of several, as ${show(field)} shows; make sure that every page is read`,
      "page",
    );
  }
}
