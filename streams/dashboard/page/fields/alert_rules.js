// @ts-check

import { make, part, removeButton } from "../dom.js";
import { NameList } from "./name_list.js";

/** @import { AlertRule } from "../../../monitor/contract/store.ts" */

const KINDS = { reaches: "any of these", outside: "anyone but these", count: "this many" };

/** The fields for a watch's alert rules, a row for each. */
export class AlertRules {
  /** @type {Set<RuleRow>} */
  #rows = new Set();
  /** @type {AlertRule[]} They have no row, and are kept as they are. */
  #outbreakRules = [];

  constructor() {
    part("add-alert").addEventListener("click", () => this.#add({ reaches: [] }).focus());
  }

  /** The rules of the rows that are filled in. */
  get rules() {
    return [...[...this.#rows].flatMap((row) => row.rule ?? []), ...this.#outbreakRules];
  }

  /** @param {readonly AlertRule[]} rules */
  set rules(rules) {
    this.#rows.clear();
    part("alert-rules").replaceChildren();
    this.#outbreakRules = rules.filter((rule) => "forwarders" in rule);
    for (const rule of rules) if (!("forwarders" in rule)) this.#add(rule);
  }

  /** Moves the focus to the first rule, which it adds if there is none. */
  focus() {
    const [first = this.#add({ reaches: [] })] = this.#rows;
    first.focus();
  }

  /** @param {AlertRule} rule */
  #add(rule) {
    const row = new RuleRow(rule, () => {
      this.#rows.delete(row);
      row.element.remove();
      part("add-alert").focus();
    });
    this.#rows.add(row);
    part("alert-rules").append(row.element);
    return row;
  }
}

class RuleRow {
  #kind = make(
    "select",
    {},
    ...Object.entries(KINDS).map(([kind, text]) => new Option(text, kind)),
  );
  #patterns = new NameList("Names", "or patterns, such as *@press.example");
  #count = make("input", { type: "number", min: "1" });
  #maxHops = make("input", { type: "number", min: "1", placeholder: "any" });

  /**
   * @param {AlertRule} rule
   * @param {() => void} remove
   */
  constructor(rule, remove) {
    const count = make("label", {}, "How many", this.#count);
    this.element = make(
      "div",
      { className: "removable alert-rule" },
      make("label", {}, "Alert on reaching", this.#kind),
      this.#patterns.element,
      count,
      make("label", {}, "Within hops", this.#maxHops),
      removeButton("Remove this alert", remove),
    );
    this.#kind.value = Object.keys(KINDS).find((kind) => kind in rule) ?? "";
    this.#maxHops.value = String(rule.maxHops ?? "");
    if ("count" in rule) this.#count.value = String(rule.count);
    else if ("reaches" in rule) this.#patterns.names = rule.reaches;
    else if ("outside" in rule) this.#patterns.names = rule.outside;
    const showKind = () => {
      count.hidden = this.#kind.value !== "count";
      this.#patterns.element.hidden = !count.hidden;
    };
    this.#kind.addEventListener("change", showKind);
    showKind();
  }

  /** @returns {AlertRule | undefined} Nothing if it was left as it was added. */
  get rule() {
    const [{ names }, maxHops] = [this.#patterns, this.#maxHops.valueAsNumber || undefined];
    if (this.#kind.value === "count") return { count: this.#count.valueAsNumber, maxHops };
    if (this.#kind.value === "outside") return { outside: names, maxHops };
    return names.length === 0 ? undefined : { reaches: names, maxHops };
  }

  focus() {
    if (this.#kind.value === "count") this.#count.focus();
    else this.#patterns.focus();
  }
}
