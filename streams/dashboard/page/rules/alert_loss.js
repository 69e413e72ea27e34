// @ts-check

import { getAlerts } from "../api.js";
import { actions, button, Dialog } from "../elements.js";
import { h, useState } from "../preact.js";
import { counted } from "../wording.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @typedef {Pick<WatchInfo, "sources" | "since" | "about" | "alerts">} Edited */
/** @typedef {{ text: string, answer: (goesOn: boolean) => void }} Question */

/**
 * Asks before an edit that drops a watch's alerts, or sends them again. Render `dialog`, and save
 * only if `agrees`.
 */
export function useAlertLoss() {
  const [question, setQuestion] = useState(/** @type {Question | undefined} */ (undefined));
  /** @type {(watch: WatchInfo, change: Partial<Edited>) => Promise<boolean>} */
  const agrees = async (watch, change) => {
    const edited = { ...watch, ...change };
    const drops = newsOf(edited) !== newsOf(watch);
    if (!drops && !renamesAlerts(watch, edited)) return true;
    const { count, open } = await getAlerts({ watch: watch.id, limit: 1 });
    if (count === 0) return true;
    const text = drops
      ? "With other sources, another start or another topic, this watch follows other news. " +
        `That drops its ${counted(count, "alert")} (${counted(open)} open). Whoever meets its ` +
        "rules then raises a new one, which is sent again."
      : `This watch has ${counted(count, "alert")}. The changed rule counts as a new one, so ` +
        "what it has raised may be raised and sent again.";
    const goesOn = await new Promise((answer) => setQuestion({ text, answer }));
    setQuestion(undefined);
    return goesOn;
  };
  const cancel = () => question?.answer(false);
  const dialog = question && h(
    Dialog,
    { name: "loss", title: "Raise its alerts afresh?", cancel },
    h("p", {}, question.text),
    actions(
      button({ onClick: cancel }, "Go back"),
      button({ class: "primary", onClick: () => question.answer(true) }, "Change it anyway"),
    ),
  );
  return { agrees, dialog };
}

// These two follow what goes into an alert's id, in monitor/alert_rules/ids.ts.

/** @param {Edited} watch */
function newsOf({ sources, since, about = [] }) {
  return JSON.stringify([sources.toSorted(), since, about.toSorted()]);
}

/** @type {(before: Edited, after: Edited) => boolean} */
const renamesAlerts = ({ alerts: before = [] }, { alerts: after = [] }) => {
  const limitsMove = ["reaches", "outside"].some((kind) => {
    const [had, has] = [before, after].map((rules) =>
      new Set(rules.filter((rule) => kind in rule).map(({ maxHops }) => maxHops))
    );
    return had.size > 0 && !has.isSubsetOf(had);
  });
  const [had, has] = [before, after].map((rules) =>
    rules.filter((rule) => "forwarders" in rule).map((rule) => JSON.stringify(rule))
  );
  return limitsMove || has.some((rule, place) => had.includes(rule) && had[place] !== rule);
};
