// @ts-check

import { find, part } from "../dom.js";
import { may } from "../rights.js";

/**
 * Calls a listener with the files that are picked, or dropped anywhere on the page.
 * @param {(files: File[]) => void} listener
 */
export function onFiles(listener) {
  const picker = find("files", HTMLInputElement);
  for (const id of ["load", "load-first"]) part(id).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    listener([...picker.files ?? []]);
    // Else the same file could not be picked again.
    picker.value = "";
  });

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
