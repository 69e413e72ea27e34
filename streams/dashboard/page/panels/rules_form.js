// @ts-check

import { addWatch, changeWatch, deleteWatch, RULES } from "../api.js";
import { fill, find, named, onSlowClick, onSubmit, part } from "../dom.js";
import { AlertRules } from "../fields/alert_rules.js";
import { NameList } from "../fields/name_list.js";
import { fieldFor } from "../fields/rule_field.js";
import { may } from "../request.js";
import { currentView, goTo, WHOLE } from "../view.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { Clock } from "../clock.js" */

/** The form for a watch's rules. It adds one on the first screen, and changes one in place. */
export class RulesForm {
  #form = part("rules-form");
  #name = find("watch-name", HTMLInputElement);
  #sources = new NameList("Sources", "whose messages start it");
  #fields = RULES.map((rule) => ({ ...rule, ...fieldFor(rule) }));
  #alerts = new AlertRules();
  /** @type {WatchInfo | "new" | undefined} What it is open for. */
  #subject;
  /** @type {import("../scene.js").Scene | undefined} */
  #scene;

  constructor() {
    part("sources").append(this.#sources.element);
    for (const { name, element, kind, list, isPerRead } of this.#fields) {
      element.id = name;
      if (!isPerRead) element.dataset.needs = "manage";
      if (list || kind === "switch") part("rule-choices").append(element);
      else part("name-field").before(element);
    }
    part("edit").addEventListener("click", () => this.#subject ? this.#leave() : this.#edit());
    part("close-rules").addEventListener("click", () => this.#leave());
    part("edit-alerts").addEventListener("click", () => {
      if (this.#subject === undefined) this.#edit();
      this.#alerts.focus();
    });
    onSubmit("rules", () => this.#submit());
    setUpRemoval();
  }

  /**
   * Puts it on the first screen, empty unless it is there already.
   * @param {Clock} clock
   */
  offerNew(clock) {
    if (this.#subject !== "new") this.#open(undefined, clock);
    for (const { time } of this.#fields) time?.adopt(clock);
  }

  /**
   * Readies it for a watch. It stays open only for the same one.
   * @param {import("../scene.js").Scene} scene
   */
  show(scene) {
    this.#scene = scene;
    if (this.#subject === "new" || this.#subject?.id !== scene.watch.id) this.#close();
    else this.#follow(this.#subject, scene.watch);
    for (const { time } of this.#fields) time?.adopt(scene.clock);
    fill(part("edit"), may("manage") ? "Change the rules" : "Limit the hops");
  }

  /**
   * Takes in the names that changed while it was open, which Apply would otherwise put back.
   * @param {WatchInfo} before
   * @param {WatchInfo} watch
   */
  #follow(before, watch) {
    this.#sources.follow(before.sources, watch.sources);
    for (const { name, list } of this.#fields) {
      const [had, has] = [before, watch].map((rules) => Reflect.get(rules, name) ?? []);
      list?.follow(had, has);
    }
    this.#subject = watch;
  }

  #edit() {
    if (this.#scene === undefined) return;
    this.#open(this.#scene.watch, this.#scene.clock);
    const first = this.#fields.find(({ isPerRead }) => isPerRead || may("manage"));
    first?.element.querySelector("input")?.focus();
  }

  /**
   * @param {WatchInfo | undefined} watch
   * @param {Clock} clock
   */
  #open(watch, clock) {
    const isNew = watch === undefined;
    this.#subject = watch ?? "new";
    this.#sources.names = watch?.sources ?? [];
    const values = watch && { ...watch, maxHops: currentView().maxHops };
    for (const { name, show } of this.#fields) show(values?.[name], clock);
    this.#alerts.rules = watch?.alerts ?? [];
    this.#name.value = "";

    fill(part("rules-error"));
    fill(part("apply"), isNew ? "Start watching" : "Apply");
    find("more-rules", HTMLDetailsElement).open = !isNew;
    part("name-field").hidden = !isNew;
    part("close-rules").hidden = part("remove").hidden = part("edit-slot").hidden = isNew;
    part("edit").ariaExpanded = String(!isNew);
    part(isNew ? "new-slot" : "edit-slot").append(this.#form);
    this.#form.hidden = false;
  }

  #close() {
    this.#subject = undefined;
    part("edit-slot").hidden = true;
    part("edit").ariaExpanded = "false";
  }

  #leave() {
    this.#close();
    part("edit").focus();
  }

  async #submit() {
    const subject = this.#subject;
    // A watch keeps chains of every length, so this limit belongs to the view.
    const maxHops = Number(this.#fields.find(({ name }) => name === "maxHops")?.read()) ||
      undefined;
    if (subject === "new") {
      const watch = await addWatch(this.#rules(), this.#name.value.trim());
      goTo({ watch, maxHops });
    } else if (subject !== undefined) {
      if (may("manage")) await changeWatch(subject.id, () => this.#rules());
      this.#leave();
      goTo({ ...currentView(), ...WHOLE, maxHops, without: undefined });
    }
  }

  #rules() {
    const sources = this.#sources.names;
    if (sources.length === 0) throw new Error("Name at least one source.");
    const kept = this.#fields.filter(({ isPerRead }) => !isPerRead);
    const rules = Object.fromEntries(kept.map(({ name, read }) => [name, read()]));
    return { sources, ...rules, alerts: this.#alerts.rules };
  }
}

/** Wires up the dialog that asks before a watch is removed. */
function setUpRemoval() {
  const dialog = find("remove-dialog", HTMLDialogElement);
  let id = "";
  part("remove").addEventListener("click", () => {
    id = currentView().watch ?? "";
    fill(part("remove-title"), "Remove the watch ", named(id), "?");
    fill(part("remove-confirm-error"));
    dialog.showModal();
  });
  part("remove-cancel").addEventListener("click", () => dialog.close());
  onSlowClick("remove-confirm", async () => {
    await deleteWatch(id);
    goTo({});
    dialog.close();
  });
}
