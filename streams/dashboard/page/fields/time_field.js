// @ts-check

import { echoingField } from "./plain.js";

/** @import { Clock } from "../clock.js" */

/**
 * What was typed, and by which clock. A time that was left alone keeps its fraction of a second.
 * @typedef {{ text: string, clock: Clock } | number | undefined} TimeDraft
 */

/**
 * A field for a time, which is typed as the page shows times, and echoed as it is understood.
 * @param {string} label
 * @param {{ value: TimeDraft, set: (draft: TimeDraft) => void, clock: Clock, isEnd?: boolean }} props
 * With `isEnd`, a day, a month or a year stands for its last moment.
 */
export function timeField(label, { value, set, clock, isEnd }) {
  const props = {
    value: textOf(inZone(value, clock, isEnd), clock),
    set: (/** @type {string} */ text) => set({ text, clock }),
    placeholder: clock.example,
  };
  return echoingField(label, props, () => {
    const time = readTime(value, clock, isEnd);
    return time === undefined ? clock.zone && `in${clock.zone}` : clock.time(time) + clock.zone;
  });
}

/**
 * A field's time, if it is not empty. Throws if its text is no time.
 * @param {TimeDraft} typed
 * @param {Clock} clock
 * @param {boolean} [isEnd]
 * @returns {number | undefined}
 */
export function readTime(typed, clock, isEnd) {
  const draft = inZone(typed, clock, isEnd);
  if (typeof draft !== "object") return draft;
  return draft.text.trim() === "" ? undefined : clock.read(draft.text.trim(), isEnd);
}

/** @type {(draft: TimeDraft, clock: Clock) => string} */
const textOf = (draft, clock) => typeof draft === "number" ? clock.time(draft) : draft?.text ?? "";

/**
 * When the zone is changed, a typed time stays the same time.
 * @param {TimeDraft} draft
 * @param {Clock} clock
 * @param {boolean} [isEnd]
 */
function inZone(draft, clock, isEnd) {
  if (typeof draft !== "object") return draft;
  if (clock.kind === draft.clock.kind && clock.zone === draft.clock.zone) return draft;
  try {
    return readTime(draft, draft.clock, isEnd);
  } catch {
    // Half-typed text is no time yet, and will be read by the new clock.
    return draft;
  }
}
