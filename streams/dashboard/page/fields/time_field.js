// @ts-check

import { textField } from "./plain.js";

/** @import { Clock } from "../clock.js" */

/**
 * What was typed, and by which clock. A time that was left alone keeps its fraction of a second.
 * @typedef {{ text: string, clock: Clock } | number | undefined} TimeDraft
 */

/**
 * A field for a time, which is typed as the page shows times.
 * @param {string} label
 * @param {{ value: TimeDraft, set: (draft: TimeDraft) => void, clock: Clock }} props
 */
export function timeField(label, { value, set, clock }) {
  return textField(label, {
    value: textOf(value, clock),
    set: (text) => set({ text, clock }),
    placeholder: clock.example,
    title: `Optional: ${clock.example}${clock.zone}`,
  });
}

/**
 * A field's time, if it is not empty. Throws if its text is no time.
 * @param {TimeDraft} draft
 * @param {Clock} clock
 */
export function readTime(draft, clock) {
  if (typeof draft !== "object") return draft;
  const text = textOf(draft, clock).trim();
  return text === "" ? undefined : clock.read(text);
}

/**
 * When the zone is changed, a typed time stays the same time.
 * @param {TimeDraft} draft
 * @param {Clock} clock
 */
function textOf(draft, clock) {
  if (typeof draft !== "object") return draft === undefined ? "" : clock.time(draft);
  const text = draft.text.trim();
  const isSameClock = clock.kind === draft.clock.kind && clock.zone === draft.clock.zone;
  try {
    return isSameClock || text === "" ? draft.text : clock.time(draft.clock.read(text));
  } catch {
    // Half-typed text is no time yet, and will be read by the new clock.
    return draft.text;
  }
}
