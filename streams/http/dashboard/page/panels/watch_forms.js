// @ts-check

import { deleteWatch, getWatches, putWatch } from "../api.js";
import { attempt, fill, find, named, part } from "../dom.js";
import { currentView, goTo } from "../view.js";

/** Wires up the dialogs that add and remove a watch. */
export function setUpWatchForms() {
  const form = find("add-form", HTMLFormElement);
  const adding = dialog("add");
  part("add-first").addEventListener("click", () => part("add").click());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    attempt("add-error", async () => {
      goTo({ watch: await addWatch(new FormData(form)) });
      adding.close();
      form.reset();
    });
  });

  const removing = dialog("remove");
  let doomed = "";
  part("remove").addEventListener("click", () => {
    doomed = currentView().watch ?? "";
    fill(part("remove-title"), "Remove the watch ", named(doomed), "?");
  });
  part("remove-confirm").addEventListener("click", () =>
    attempt("remove-error", async () => {
      await deleteWatch(doomed);
      goTo({});
      removing.close();
    }));
}

/** @param {"add" | "remove"} name The id of its opening button, with which its parts' begin. */
function dialog(name) {
  const element = find(`${name}-dialog`, HTMLDialogElement);
  part(name).addEventListener("click", () => {
    fill(part(`${name}-error`));
    element.showModal();
  });
  part(`${name}-cancel`).addEventListener("click", () => element.close());
  return element;
}

/** @param {FormData} fields */
async function addWatch(fields) {
  /** @param {string} name */
  const text = (name) => String(fields.get(name)).trim();
  /** @param {string} name */
  const lines = (name) => text(name).split("\n").map((line) => line.trim()).filter(Boolean);

  const sources = lines("sources");
  const taken = new Set((await getWatches()).map(({ id }) => id));
  const id = text("watch") || freeName(sources[0] ?? "", taken);
  // The monitor would replace it without a word.
  if (taken.has(id)) throw new Error(`There is a watch “${id}” already. Choose another name.`);
  await putWatch(id, {
    sources,
    blocked: lines("blocked"),
    since: text("since") || undefined,
    strict: fields.has("strict"),
  });
  return id;
}

/**
 * A name after the source that the monitor will take.
 * @param {string} source
 * @param {Set<string>} taken
 */
function freeName(source, taken) {
  const words = source.match(/[\p{L}\p{N}_@+][\p{L}\p{N}\p{M}_@+.-]*/gu) ?? ["watch"];
  const stem = [...words.join(" ")].slice(0, 60).join("").trim();
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem} ${copy}`;
  return name;
}
