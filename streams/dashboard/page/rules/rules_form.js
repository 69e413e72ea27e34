// @ts-check

import { useAction } from "../action.js";
import { focusOn } from "../dom.js";
import { actions, button, form, problem } from "../elements.js";
import { refresh } from "../poll.js";
import { h, useLayoutEffect, useRef, useState } from "../preact.js";
import { may } from "../store.js";
import { currentView, goTo, WHOLE } from "../view.js";
import { useAlertLoss } from "./alert_loss.js";
import { alertDraft } from "./alert_rules.js";
import { useDraft } from "./draft.js";
import { Removal } from "./removal.js";
import { differences, plainly } from "./rule_words.js";
import { addWatch, changeWatch, Conflict, isOwnEdit } from "./saving.js";

/** @import { WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { Opening } from "../scene.js" */

const CONFLICT = "Someone else changed this watch while you were editing, so nothing was saved. " +
  "The form now has their changes, except where you changed the same field. Check it, and apply again.";

/**
 * The form for a watch's rules. Without a watch it adds one.
 * @param {object} props
 * @param {import("../clock.js").Clock} props.clock
 * @param {WatchInfo} [props.watch]
 * @param {Opening} [props.opening]
 * @param {() => void} [props.close]
 */
export function RulesForm({ clock, watch: polled, opening, close }) {
  // The version that the user knows of: that at the opening, or at the last conflict.
  const known = useRef(polled);
  if (known.current && polled && isOwnEdit(known.current, polled)) known.current = polled;
  const [conflict, setConflict] = useState(
    /** @type {{ changes: string[], watch: WatchInfo, outdated?: WatchInfo }=} */ (undefined),
  );
  // A conflict tells of the new version before the next poll does.
  const watch = conflict && conflict.outdated === polled ? conflict.watch : polled;
  const draft = useDraft(watch, clock);
  const loss = useAlertLoss();
  useLayoutEffect(() => {
    if (opening?.at === "alerts" && !draft.hasAlerts) draft.setAlerts([alertDraft()]);
    if (opening) focusOn(opening.at === "alerts" ? "#alert-rules input" : "#rules-form input");
  }, [opening]);

  /** @param {WatchInfo} base */
  async function save(base) {
    const spec = draft.readSpec();
    try {
      if (watch && watch.version !== base.version) throw new Conflict(watch);
      if (!await loss.agrees(base, spec)) return false;
      await changeWatch(base, spec);
      return true;
    } catch (error) {
      if (!(error instanceof Conflict)) throw error;
      const now = known.current = error.watch;
      setConflict({ changes: differences([base, now], clock), watch: now, outdated: polled });
      refresh();
      return false;
    }
  }
  const apply = useAction(async () => {
    const [base, maxHops] = [known.current, draft.readMaxHops()];
    if (base === undefined) return goTo({ watch: await addWatch(draft.readSpec()), maxHops });
    if (may("manage") && !await save(base)) return;
    close?.();
    goTo({ ...currentView(), ...WHOLE, maxHops, without: undefined });
  });

  const manages = may("manage");
  return form(
    { id: "rules-form", submit: apply.run },
    manages && h("div", { id: "news-fields" }, draft.sources, draft.fields("texts"), draft.title),
    h(
      "details",
      { id: "more-rules", open: watch !== undefined },
      h("summary", {}, "Limits and alerts"),
      h("div", { class: "fields" }, draft.fields("time", "duration", "count")),
      manages && [h("div", { id: "rule-choices" }, draft.fields("names", "switch")), draft.alerts],
    ),
    conflict && h(
      "div",
      { id: "conflict", class: "notice", role: "alert" },
      h("p", {}, CONFLICT),
      h("ul", {}, conflict.changes.map((change) => h("li", {}, change))),
    ),
    problem("rules-error", plainly(apply.error)),
    actions(
      h("button", { class: "primary" }, watch ? "Apply" : "Start watching"),
      watch && button({ onClick: close }, "Cancel"),
      watch && manages && h(Removal, { watch }),
    ),
    loss.dialog,
  );
}
