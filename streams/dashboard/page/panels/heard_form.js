// @ts-check

import { useAction } from "../action.js";
import { focusOn } from "../dom.js";
import { actions, button, form, problem, removeButton } from "../elements.js";
import { Completing } from "../fields/completion.js";
import { durationField, readDuration } from "../fields/duration_field.js";
import { readTime, timeField } from "../fields/time_field.js";
import { h, useLayoutEffect, useState } from "../preact.js";
import { currentView, goTo, sightingOf } from "../view.js";
import { exactDuration } from "../wording.js";

/** @import { TimeDraft } from "../fields/time_field.js" */
/** @import { View } from "../view.js" */
/** @typedef {{ name: string, by?: TimeDraft }} Row */

const FEWEST_ROWS = 2;

/**
 * The form that names those who are known to have heard. Its answers become part of the view.
 * @param {{ view: View, clock: import("../clock.js").Clock }} props
 */
export function HeardForm({ view, clock }) {
  const asked = draftOf(view);
  const [draft, setDraft] = useState(asked);
  useLayoutEffect(() => setDraft(asked), [JSON.stringify(asked)]);
  const { rows, maxWait, since } = draft;
  /** @param {Partial<typeof draft>} change */
  const edit = (change) => setDraft({ ...draft, ...change });
  const find = useAction(() => {
    const heard = rows.filter(({ name }) => name.trim() !== "")
      .map(({ name, by }) => `${name.trim()}=${readTime(by, clock, true) ?? ""}`);
    if (heard.length === 0) throw new Error("Name at least one person who heard.");
    const seconds = readDuration(maxWait);
    const wait = seconds === undefined ? undefined : exactDuration(seconds);
    const limits = { maxWait: wait, since: readTime(since, clock) };
    goTo({ ...currentView(), heard, ...limits, origin: undefined });
  });
  const add = () => {
    edit({ rows: [...rows, { name: "" }] });
    focusOn("#heard > :last-child input");
  };
  const people = rows.map((row, i) => {
    /** @param {Partial<Row>} change */
    const set = (change) => edit({ rows: rows.with(i, { ...row, ...change }) });
    const who = h(Completing, { label: "Who", value: row.name, set: (name) => set({ name }) });
    return h(
      "div",
      { class: "removable" },
      h("label", {}, "Who", who),
      timeField("Knew by", { value: row.by, set: (by) => set({ by }), clock, isEnd: true }),
      removeButton("Remove this person", () => {
        edit({ rows: rows.toSpliced(i, 1) });
        focusOn("#add-heard");
      }),
    );
  });
  const limitFields = [
    durationField("Passed on within", { value: maxWait, set: (maxWait) => edit({ maxWait }) }),
    timeField("Began no earlier than", { value: since, set: (since) => edit({ since }), clock }),
  ];
  return form(
    { id: "heard-form", class: "card", submit: find.run },
    h("h2", {}, "Known to have heard"),
    h("div", { id: "heard" }, people),
    button({ id: "add-heard", class: "link", onClick: add }, "Add someone"),
    h("div", { class: "fields" }, limitFields),
    problem("heard-error", find.error),
    actions(h("button", { class: "primary" }, "Find origins")),
  );
}

/** @type {(view: View) => { rows: Row[], maxWait: string, since: TimeDraft }} */
const draftOf = ({ heard = [], maxWait = "", since }) => {
  const length = Math.max(FEWEST_ROWS, heard.length);
  return { rows: Array.from({ length }, (_, i) => sightingOf(heard[i] ?? "")), maxWait, since };
};
