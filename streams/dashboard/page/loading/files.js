// @ts-check

import { button, remark } from "../elements.js";
import { h } from "../preact.js";
import { may } from "../store.js";

const KINDS = "Mail, a mail server's log, a phone's backup, or a table of sender, recipient and " +
  "time; also in zip or gzip";

/** Opens the browser's dialog for files. */
export function chooseFiles() {
  document.getElementById("files")?.click();
}

/** The first screen's invitation to load a file. */
export function DropZone() {
  return h(
    "div",
    { class: "drop" },
    button({ class: "primary", onClick: chooseFiles }, "Choose a file"),
    h("strong", {}, "or drop one here"),
    remark(KINDS),
  );
}

/**
 * The hidden field that `chooseFiles` opens.
 * @param {(files: File[]) => void} listener
 */
export function filePicker(listener) {
  return h("input", {
    ...{ id: "files", type: "file", multiple: true, hidden: true },
    onChange({ currentTarget: picker }) {
      listener([...picker.files ?? []]);
      // Else the same file could not be picked again.
      picker.value = "";
    },
  });
}

/**
 * Calls a listener with the files that are dropped anywhere on the page.
 * @param {(files: File[]) => void} listener
 */
export function onDrop(listener) {
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // Left to itself, the browser would leave the page to show the file.
    event.preventDefault();
    event.dataTransfer.dropEffect = may("ingest") ? "copy" : "none";
    document.body.classList.toggle("dropping", may("ingest"));
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    if (may("ingest")) listener([...event.dataTransfer.files]);
  });
}
