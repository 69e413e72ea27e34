// @ts-check

import { RULES } from "../api.js";
import { textField } from "../fields/plain.js";
import { h, useState } from "../preact.js";
import { may } from "../store.js";
import { currentView } from "../view.js";
import { AlertRules, followedAlerts, readAlert } from "./alert_rules.js";
import { ruleField } from "./rule_field.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { AlertDraft, AlertEdit } from "./alert_rules.js" */
/** @import { Edit } from "./rule_field.js" */

const SOURCES = /** @type {const} */ ({
  name: "sources",
  kind: "names",
  page: { label: "Sources", hint: "whose messages start it" },
});
/** A watch with no source tells who had the news, and obeys only these. */
const WITHOUT_SOURCE = ["about", "since", "until"];
const LONGEST_TITLE = 200;

/**
 * The fields of a watch, and how to read them. It keeps only the user's edits, so all else follows
 * what others do meanwhile.
 * @param {WatchInfo | undefined} watch
 * @param {import("../clock.js").Clock} clock
 */
export function useDraft(watch, clock) {
  const [edits, setEdits] = useState(/** @type {Record<string, Edit>} */ ({}));
  const [alertEdit, setAlertEdit] = useState(/** @type {AlertEdit | undefined} */ (undefined));
  const [title = watch?.title ?? "", setTitle] = useState(/** @type {string=} */ (undefined));
  const held = watch?.alerts ?? [];
  const alerts = followedAlerts(alertEdit, held);
  const setAlerts = (/** @type {AlertDraft[]} */ drafts) => setAlertEdit({ drafts, held });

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
  const staysSourceless = watch?.sources.length === 0 && sources.read() === undefined;
  const rules = RULES.filter(({ isPerRead }) => isPerRead || may("manage"))
    .filter(({ name }) => !staysSourceless || WITHOUT_SOURCE.includes(name))
    .map((rule) => ({ ...rule, ...fieldOf(rule) }));

  /** Throws, in the form's own words, what the monitor would refuse. */
  function readSpec() {
    const kept = rules.flatMap(({ name, isPerRead, read }) => isPerRead ? [] : [[name, read()]]);
    /** @type {Omit<WatchInfo, "id" | "version">} */
    const spec = {
      ...Object.fromEntries(kept),
      sources: sources.read() ?? [],
      alerts: alerts.flatMap(readAlert),
      title: title.trim() || undefined,
    };
    const { since = -Infinity, until = Infinity, about, alerts: wanted = [] } = spec;
    if (since > until) throw new Error("“Until” is earlier than “Since”, so nothing would count.");
    if (spec.sources.length > 0) return spec;
    if (!about && !(wanted.length > 0 && wanted.every((rule) => "forwarders" in rule))) {
      throw new Error("Name a source, or say what the news is about.");
    }
    const extra = rules.find(({ name, read }) => !WITHOUT_SOURCE.includes(name) && read());
    if (extra) throw new Error(`“${extra.page.label}” needs a source. Name one, or clear it.`);
    return spec;
  }

  const naming = { value: title, set: setTitle, placeholder: "optional", maxLength: LONGEST_TITLE };
  return {
    readSpec,
    readMaxHops: () => Number(rules.find(({ name }) => name === "maxHops")?.read()) || undefined,
    /** @param {...string} kinds */
    fields: (...kinds) => rules.filter(({ kind }) => kinds.includes(kind)).map((one) => one.field),
    sources: sources.field,
    title: textField("Title", naming),
    alerts: h(AlertRules, { value: alerts, set: setAlerts }),
    hasAlerts: alerts.length > 0,
    setAlerts,
  };
}
