// @ts-check

import { arrivalsAsCsv } from "../csv.js";
import { attempt, fill, find, make, part } from "../dom.js";
import { currentView } from "../view.js";
import { counted } from "../wording.js";
import { Pager } from "./pager.js";
import { vertexLink } from "./vertex_link.js";

/** @import { Snapshot } from "../../../../monitor/answers.ts" */
/** @import { Scene } from "../scene.js" */

const PAGE_ROWS = 15;

/** The searchable table of arrivals. */
export class ArrivalsPanel {
  #field = find("search", HTMLInputElement);
  #pager;

  /** @param {() => void} changed Called when it needs other rows. */
  constructor(changed) {
    this.#pager = new Pager("arrival-pages", changed);
    this.#field.addEventListener("input", changed);
    const button = part("download");
    button.addEventListener("click", async () => {
      if (button.ariaDisabled === "true") return;
      button.ariaDisabled = "true";
      await attempt("download-error", () => this.#download());
      button.ariaDisabled = "false";
    });
  }

  get #search() {
    return this.#field.value.trim();
  }

  /**
   * Which rows it needs.
   * @param {Scene["view"]} view
   */
  query({ watch, asOf }) {
    const search = this.#search;
    return { search, limit: PAGE_ROWS, cursor: this.#pager.cursorIn([watch, asOf, search]) };
  }

  /**
   * @param {Scene} scene
   * @param {Snapshot} page
   */
  show(scene, { arrivals, reached, next }) {
    const rows = arrivals.map((arrival) => rowOf(arrival, scene));
    const why = reached === 0 ? "Nobody is reached yet." : "No name matches.";
    const empty = make("tr", {}, make("td", { colSpan: 4, className: "hint" }, why));
    fill(part("arrivals"), ...rows.length === 0 ? [empty] : rows);
    this.#pager.show({ length: rows.length, next, total: this.#search ? undefined : reached });
  }

  async #download() {
    const { watch = "", asOf } = currentView();
    const href = URL.createObjectURL(await arrivalsAsCsv(watch, { asOf, search: this.#search }));
    make("a", { href, download: `${watch}-arrivals.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

/**
 * @param {Snapshot["arrivals"][number]} row
 * @param {Scene} scene
 */
function rowOf({ vertex, arrival, via, hops }, scene) {
  return make(
    "tr",
    { ariaCurrent: vertex === scene.outline.chosen?.vertex ? "true" : null },
    make("td", {}, vertexLink(vertex, scene)),
    make("td", { className: "time" }, scene.clock.time(arrival)),
    make("td", {}, vertexLink(via, scene)),
    make("td", { className: "number" }, counted(hops)),
  );
}
