// @ts-check

import { focusOn } from "../dom.js";
import { actions, button, Dialog, form, named, problem } from "../elements.js";
import { h, useLayoutEffect, useState } from "../preact.js";
import { counted } from "../wording.js";
import { filePicker, onDrop } from "./files.js";
import { FindingsView } from "./findings.js";
import { useHeldChoice } from "./held_choice.js";
import { ReadingFields } from "./reading_fields.js";
import { TagOffer } from "./tag_offer.js";
import { useLoad } from "./use_load.js";

/** What the two buttons say at each step. */
const STEPS = {
  reading: { cancel: "Cancel", next: "Reading…" },
  refused: { cancel: "Cancel", next: "Try again" },
  previewed: { cancel: "Cancel", next: "Load" },
  storing: { cancel: "Stop", next: "Loading…" },
  ended: { cancel: undefined, next: "Done" },
};

const NO_FILES = { files: /** @type {File[]} */ ([]), isFirst: true, tags: "" };

/** Takes files in, one at a time. */
export function LoadDialog() {
  const [{ files, isFirst, tags }, setQueue] = useState(NO_FILES);
  /** @param {File[]} more */
  const add = (more) => setQueue((queue) => ({ ...queue, files: [...queue.files, ...more] }));
  useLayoutEffect(() => onDrop(add), []);
  const [file, ...others] = files;
  useLayoutEffect(() => file && refocus, [file === undefined]);
  const close = () => setQueue(NO_FILES);
  /** @param {string} tags The choice to keep them goes on to the next file. */
  const next = (tags) => setQueue(others[0] ? { files: others, isFirst: false, tags } : NO_FILES);
  const place = { waiting: others.length, isAlone: isFirst && others.length === 0 };
  return [filePicker(add), file && h(FileDialog, { key: file, file, tags, ...place, next, close })];
}

/**
 * One file, which is previewed before it is stored.
 * @param {object} props
 * @param {File} props.file
 * @param {string} props.tags
 * @param {number} props.waiting
 * @param {boolean} props.isAlone
 * @param {(tags: string) => void} props.next
 * @param {() => void} props.close
 */
function FileDialog({ file, tags, waiting, isAlone, next, close }) {
  const load = useLoad(file, { tags });
  const { step, state, error = "", share, findings, lines, values } = load;
  const held = useHeldChoice(file, findings);
  const [showsAll, setShowsAll] = useState(false);
  useLayoutEffect(() => focusOn("#load-next"), []);
  const isBusy = step === "reading" || step === "storing";
  const isSettled = step === "storing" || step === "ended";
  const cancel = step === "storing" ? load.stop : close;
  const moveOn = () => next(values.tags);
  const submit = () => {
    focusOn("#load-next");
    if (step === "refused") load.retry();
    else if (step === "previewed") load.store(held.plan);
    else if (step === "ended") moveOn();
  };
  const showAll = () => {
    setShowsAll(true);
    focusOn("#reading :is(input, select)");
  };
  const body = h(
    "div",
    { id: "load-body" },
    problem("load-error", error),
    h(FindingsView, findings),
    !isSettled && [
      lines &&
      h("pre", { id: "first-lines", tabIndex: 0, "aria-label": "The file's first lines" }, lines),
      h(ReadingFields, { load, showsAll }),
      !showsAll && button({ class: "link", onClick: showAll }, "Read it differently"),
    ],
    step === "previewed" && h(TagOffer, {
      isTaken: values.tags !== "",
      hasTags: share === undefined && Boolean(findings.sample?.some(({ tags }) => tags)),
      set: (isTaken) => load.preview({ tags: isTaken ? "all" : "" }),
    }),
  );
  // Once all is sent, there is no telling how far the monitor has got.
  const progress = share !== undefined &&
    h("progress", { value: share < 1 ? share : undefined, "aria-labelledby": "load-state" });
  const proceed = step === "ended" && waiting > 0 ? "Next file" : STEPS[step].next;
  const content = form(
    { id: "load-form", submit },
    h("p", { id: "load-state", role: "status" }, state),
    h("div", { id: "load-progress" }, progress),
    body,
    step === "previewed" && held.view,
    actions(
      STEPS[step].cancel && button({ id: "load-cancel", onClick: cancel }, STEPS[step].cancel),
      !isSettled && !isAlone && button({ onClick: moveOn }, "Skip this file"),
      h("button", { id: "load-next", class: "primary", "aria-disabled": isBusy }, proceed),
    ),
  );
  const title = [named(file.name), waiting > 0 && `, and then ${counted(waiting, "other file")}`];
  return h(Dialog, { name: "load", title, cancel }, content);
}

/** The button that opened the dialog may be gone when it closes, as the first screen's is. */
function refocus() {
  queueMicrotask(() => document.activeElement === document.body && focusOn("main h1"));
}
