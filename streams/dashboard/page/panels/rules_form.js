// @ts-check

import { addWatch, changeWatch } from "../api.js";
import { fill, find, onSubmit, part } from "../dom.js";
import { AlertRules } from "../fields/alert_rules.js";
import { NameList } from "../fields/name_list.js";
import { TimeField } from "../fields/time_field.js";
import { may } from "../rights.js";
import { currentView, goTo, WHOLE } from "../view.js";
import { exactDuration } from "../wording.js";
import { setUpRemoval } from "./removal.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { Clock } from "../clock.js" */

/** @param {string} id */
const input = (id) => find(id, HTMLInputElement);

/** The form for a watch's rules. It adds one on the first screen, and changes one in place. */
export class RulesForm {
  #form = part("rules-form");
  #sources = new NameList("Sources", "whose messages start it");
  #blocked = new NameList("Blocked", "they receive, and never pass on");
  #since = new TimeField(input("since"));
  #until = new TimeField(input("until"));
  #alerts = new AlertRules();
  /** @type {WatchInfo | "new" | undefined} What it is open for. */
  #subject;
  /** @type {import("../scene.js").Scene | undefined} */
  #scene;

  constructor() {
    part("sources").append(this.#sources.element);
    part("blocked").append(this.#blocked.element);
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
    for (const field of [this.#since, this.#until]) field.adopt(clock);
  }

  /**
   * Readies it for a watch. It stays open only for the same one.
   * @param {import("../scene.js").Scene} scene
   */
  show(scene) {
    this.#scene = scene;
    if (this.#subject === "new" || this.#subject?.id !== scene.watch.id) this.#close();
    else this.#follow(this.#subject, scene.watch);
    for (const field of [this.#since, this.#until]) field.adopt(scene.clock);
    fill(part("edit"), may("manage") ? "Change the rules" : "Limit the hops");
  }

  /**
   * Takes in the names that changed while it was open, which Apply would otherwise put back.
   * @param {WatchInfo} before
   * @param {WatchInfo} watch
   */
  #follow(before, watch) {
    this.#sources.follow(before.sources, watch.sources);
    this.#blocked.follow(before.blocked, watch.blocked);
    this.#subject = watch;
  }

  #edit() {
    if (this.#scene === undefined) return;
    this.#open(this.#scene.watch, this.#scene.clock);
    input(may("manage") ? "since" : "max-hops").focus();
  }

  /**
   * @param {WatchInfo | undefined} watch
   * @param {Clock} clock
   */
  #open(watch, clock) {
    const isNew = watch === undefined;
    this.#subject = watch ?? "new";
    this.#sources.names = watch?.sources ?? [];
    this.#blocked.names = watch?.blocked ?? [];
    this.#since.show(watch?.since, clock);
    this.#until.show(watch?.until, clock);
    this.#alerts.rules = watch?.alerts ?? [];
    input("max-wait").value = watch?.maxWait === undefined ? "" : exactDuration(watch.maxWait);
    input("max-hops").value = isNew ? "" : String(currentView().maxHops ?? "");
    input("strict").checked = watch?.strict ?? false;
    input("undirected").checked = watch?.undirected ?? false;
    input("watch-name").value = "";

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
    const maxHops = input("max-hops").valueAsNumber || undefined;
    if (subject === "new") {
      const watch = await addWatch(this.#rules(), input("watch-name").value.trim());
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
    return {
      sources,
      blocked: this.#blocked.names,
      since: this.#since.time,
      until: this.#until.time,
      maxWait: input("max-wait").value.trim() || undefined,
      strict: input("strict").checked,
      undirected: input("undirected").checked,
      alerts: this.#alerts.rules,
    };
  }
}
