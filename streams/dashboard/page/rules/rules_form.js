// @ts-check

import { useAction } from "../action.js";
import { addWatch, changeWatch, RULES } from "../api.js";
import { focusOn } from "../dom.js";
import { actions, button, form, problem } from "../elements.js";
import { textField } from "../fields/plain.js";
import { h, useLayoutEffect, useState } from "../preact.js";
import { may } from "../store.js";
import { currentView, goTo, WHOLE } from "../view.js";
import { alertDraft, AlertRules, readAlert } from "./alert_rules.js";
import { Removal } from "./removal.js";
import { ruleField } from "./rule_field.js";

/** @import { AlertDraft } from "./alert_rules.js" */
/** @import { Edit } from "./rule_field.js" */
/** @typedef {{ at: "rules" | "alerts" }} Opening Where the keyboard's focus goes. */

const SOURCES = /** @type {const} */ ({
  name: "sources",
  kind: "names",
  page: { label: "Sources", hint: "whose messages start it" },
});

/**
 * The form for a watch's rules. It keeps only the user's edits, and without a watch it adds one.
 * @param {object} props
 * @param {import("../clock.js").Clock} props.clock
 * @param {import("../../../monitor/contract/answers.ts").WatchInfo} [props.watch]
 * @param {Opening} [props.opening]
 * @param {() => void} [props.close]
 */
export function RulesForm({ clock, watch, opening, close }) {
  const [edits, setEdits] = useState(/** @type {Record<string, Edit>} */ ({}));
  const [alertEdits, setAlerts] = useState(/** @type {AlertDraft[] | undefined} */ (undefined));
  const [name, setName] = useState("");
  const held = watch?.alerts ?? [];
  // These have no row, and are kept as they are.
  const outbreakRules = held.filter((rule) => "forwarders" in rule);
  const alerts = alertEdits ?? held.filter((rule) => !("forwarders" in rule)).map(alertDraft);
  useLayoutEffect(() => {
    if (opening?.at === "alerts" && alerts.length === 0) setAlerts([alertDraft()]);
    if (opening) focusOn(opening.at === "alerts" ? "#alert-rules input" : "#more-rules input");
  }, [opening]);

  // A watch keeps chains of every length, so the limit on hops belongs to the view.
  const values = watch ? { ...watch, maxHops: currentView().maxHops } : {};
  /** @param {Parameters<typeof ruleField>[0]} rule */
  const fieldOf = (rule) =>
    ruleField(rule, {
      held: Reflect.get(values, rule.name),
      edit: edits[rule.name],
      set: (edit) => setEdits({ ...edits, [rule.name]: edit }),
      clock,
    });
  const sources = fieldOf(SOURCES);
  const rules = RULES.filter(({ isPerRead }) => isPerRead || may("manage"))
    .map((rule) => ({ ...rule, ...fieldOf(rule) }));

  function readSpec() {
    const names = sources.read();
    const kept = rules.flatMap(({ name, isPerRead, read }) => isPerRead ? [] : [[name, read()]]);
    const allAlerts = [...alerts.flatMap(readAlert), ...outbreakRules];
    const spec = { sources: names, ...Object.fromEntries(kept), alerts: allAlerts };
    if (names ?? spec.about ?? outbreakRules[0]) return spec;
    throw new Error("Name at least one source.");
  }
  const apply = useAction(async () => {
    const maxHops = Number(rules.find(({ name }) => name === "maxHops")?.read()) || undefined;
    if (watch === undefined) {
      return goTo({ watch: await addWatch(readSpec(), name.trim()), maxHops });
    }
    if (may("manage")) await changeWatch(watch.id, readSpec);
    close?.();
    goTo({ ...currentView(), ...WHOLE, maxHops, without: undefined });
  });

  /** @param {boolean} areWide */
  const fields = (areWide) =>
    rules.filter(({ kind }) => ["names", "texts", "switch"].includes(kind) === areWide)
      .map(({ field }) => field);
  const naming = { value: name, set: setName, placeholder: "optional" };
  return form(
    { id: "rules-form", submit: apply.run },
    may("manage") && sources.field,
    h(
      "details",
      { id: "more-rules", open: watch !== undefined },
      h("summary", {}, "Limits and alerts"),
      h(
        "div",
        { class: "fields" },
        fields(false),
        !watch && textField("Name of the watch", naming),
      ),
      may("manage") && h("div", { id: "rule-choices" }, fields(true)),
      may("manage") && h(AlertRules, { value: alerts, set: setAlerts }),
    ),
    problem("rules-error", apply.error),
    actions(
      h("button", { class: "primary" }, watch ? "Apply" : "Start watching"),
      watch && button({ onClick: close }, "Cancel"),
      watch && may("manage") && h(Removal, { id: watch.id }),
    ),
  );
}
