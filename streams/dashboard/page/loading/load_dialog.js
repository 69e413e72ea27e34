// @ts-check

import { focusOn } from "../dom.js";
import { actions, button, Dialog, form, named, problem } from "../elements.js";
import { h, useLayoutEffect, useState } from "../preact.js";
import { counted } from "../wording.js";
import { filePicker, onDrop } from "./files.js";
import { FindingsView } from "./findings.js";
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

/** Takes files in, one at a time. */
export function LoadDialog() {
  const [files, setFiles] = useState(/** @type {File[]} */ ([]));
  /** @param {File[]} more */
  const add = (more) => setFiles((files) => [...files, ...more]);
  useLayoutEffect(() => onDrop(add), []);
  const [file, ...others] = files;
  const ends = { next: () => setFiles(others), close: () => setFiles([]) };
  return [
    filePicker(add),
    file && h(FileDialog, { key: file, file, waiting: others.length, ...ends }),
  ];
}

/**
 * One file. It is previewed first, since what is stored stays.
 * @param {{ file: File, waiting: number, next: () => void, close: () => void }} props
 */
function FileDialog({ file, waiting, next, close }) {
  const load = useLoad(file);
  const { step, state, error = "", share, findings, lines } = load;
  const [showsAll, setShowsAll] = useState(false);
  useLayoutEffect(() => focusOn("#load-next"), []);
  const isBusy = step === "reading" || step === "storing";
  const isSettled = step === "storing" || step === "ended";
  const cancel = step === "storing" ? load.stop : close;
  const submit = () => {
    if (step === "refused") load.preview();
    else if (step === "previewed") load.store();
    else if (step === "ended") next();
  };
  const showAll = () => {
    setShowsAll(true);
    focusOn("#reading input");
  };
  const proceed = step === "ended" && waiting > 0 ? "Next file" : STEPS[step].next;
  const content = form(
    { id: "load-form", submit },
    h("p", { id: "load-state", role: "status" }, state),
    // Once all is sent, there is no telling how far the monitor has got.
    isBusy &&
      h("progress", { value: share < 1 ? share : undefined, "aria-labelledby": "load-state" }),
    problem("load-error", error),
    h(FindingsView, findings),
    !isSettled && [
      lines &&
      h("pre", { id: "first-lines", tabIndex: 0, "aria-label": "The file's first lines" }, lines),
      h(ReadingFields, { asked: load.asked, showsAll, values: load.values, set: load.preview }),
      h(TagOffer, { values: load.values, set: load.preview }),
    ],
    actions(
      !isSettled && button({ class: "link", onClick: showAll }, "Read it differently"),
      STEPS[step].cancel && button({ id: "load-cancel", onClick: cancel }, STEPS[step].cancel),
      h("button", { id: "load-next", class: "primary", "aria-disabled": isBusy }, proceed),
    ),
  );
  const title = [named(file.name), waiting > 0 && `, and then ${counted(waiting, "other file")}`];
  return h(Dialog, { name: "load", title, cancel }, content);
}
