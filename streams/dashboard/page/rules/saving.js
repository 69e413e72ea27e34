// @ts-check

import { getWatches, putWatch, RULES } from "../api.js";
import { RequestError } from "../request.js";
import { store } from "../store.js";

/** @import { SavedWatch, WatchInfo } from "../../../monitor/contract/answers.ts" */
/** @import { WatchSpec } from "../../../monitor/contract/requests.ts" */

/** @type {{ watch: SavedWatch, replaced?: string, asked?: string, polls?: number } | undefined} */
let lastSave;

/** Someone else has changed a watch since it was read. */
export class Conflict extends Error {
  /** @param {WatchInfo} watch As it is now. */
  constructor(watch) {
    super("Someone else has just changed this watch, so nothing was saved. Try again.");
    this.watch = watch;
  }
}

/**
 * Adds a watch, and gives its id. That is made from its title, its first source or its topic.
 * @param {WatchSpec} spec
 * @returns {Promise<string>}
 */
export async function addWatch(spec) {
  const asked = JSON.stringify(spec);
  // The button stays until the next poll, so a double click can press it again after the answer.
  if (lastSave?.asked === asked && lastSave.polls === store.polls) return lastSave.watch.id;
  const [stem = "outbreaks"] = [spec.title ?? [], spec.sources ?? [], spec.about ?? []].flat();
  const id = freeId(String(stem), (await getWatches()).watches);
  try {
    const watch = await putWatch(id, spec, { "if-none-match": "*" });
    lastSave = { watch, asked, polls: store.polls };
    return id;
  } catch (error) {
    if (isRefusedVersion(error)) return await addWatch(spec);
    throw error;
  }
}

/**
 * Changes some rules of a watch, and keeps the others. Throws a `Conflict` unless the monitor still
 * has that version.
 * @param {WatchInfo} watch
 * @param {Partial<WatchSpec>} change
 */
export async function changeWatch(watch, change) {
  const { id, sources, alerts, title, version } = watch;
  const rules = Object.entries(watch).filter(([key]) => RULES.some(({ name }) => name === key));
  const spec = { sources, ...Object.fromEntries(rules), alerts, title, ...change };
  try {
    const saved = await putWatch(id, spec, { "if-match": `"${version}"` });
    lastSave = { watch: saved, replaced: version };
  } catch (error) {
    if (!isRefusedVersion(error)) throw error;
    const now = (await getWatches()).watches.find((other) => other.id === id);
    throw now ? new Conflict(now) : new Error("Someone else has removed this watch.");
  }
}

/** @type {(before: WatchInfo, after: WatchInfo) => boolean} Whether this tab made that edit. */
export const isOwnEdit = (before, after) =>
  lastSave?.replaced === before.version && lastSave.watch.version === after.version;

/** @type {(watch: WatchInfo) => readonly string[]} The slips that were found as this tab saved it. */
export const warningsOf = ({ id, version }) =>
  lastSave?.watch.id === id && lastSave.watch.version === version && lastSave.watch.warnings || [];

/** @param {unknown} error */
function isRefusedVersion(error) {
  return error instanceof RequestError && error.status === 412;
}

/**
 * @param {string} text
 * @param {readonly WatchInfo[]} watches
 */
function freeId(text, watches) {
  const taken = new Set(watches.map(({ id }) => id));
  const words = text.match(/[\p{L}\p{N}_@+][\p{L}\p{N}\p{M}_@+.-]*/gu) ?? ["watch"];
  const stem = [...words.join(" ")].slice(0, 60).join("").trim();
  let id = stem;
  for (let copy = 2; taken.has(id); copy++) id = `${stem} ${copy}`;
  return id;
}
