// @ts-check

import { fill, find, named, part } from "../dom.js";
import { may, RequestError, upload } from "../request.js";
import { counted } from "../wording.js";
import { firstLines, receiptText, showFindings } from "./findings.js";
import { inPageWords, ReadingFields } from "./reading_fields.js";

/** What the two buttons say at each step. A button without a text is hidden. */
const STEPS = {
  reading: { cancel: "Cancel", next: "Reading…" },
  refused: { cancel: "Cancel", next: "Try again" },
  previewed: { cancel: "Cancel", next: "Load" },
  storing: { cancel: "Stop", next: "Loading…" },
  ended: { cancel: "", next: "Done" },
};
const RESUMING = "What was stored stays. Load the file again for the rest; nothing counts twice.";

/** Takes files in, one at a time. Each is previewed first, since what is stored stays. */
export class LoadDialog {
  #dialog = find("load-dialog", HTMLDialogElement);
  #progress = find("load-progress", HTMLProgressElement);
  #fields = new ReadingFields();
  /** @type {File[]} The first is the one that is shown. */
  #files = [];
  /** @type {keyof typeof STEPS} */
  #step = "ended";
  #posting = new AbortController();
  #stored;

  /** @param {() => void} stored Called when the monitor may hold more events. */
  constructor(stored) {
    this.#stored = stored;
    onFiles((files) => {
      if (this.#files.push(...files) === files.length) this.#begin();
    });
    part("reading").addEventListener("change", () => this.#preview());
    part("load-cancel").addEventListener("click", () => this.#cancel());
    this.#dialog.addEventListener("cancel", (event) => {
      event.preventDefault();
      this.#cancel();
    });
    part("load-form").addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#step === "refused") this.#preview();
      else if (this.#step === "previewed") this.#store();
      else if (this.#step === "ended") this.#next();
    });
  }

  #begin() {
    if (this.#files.length === 0) return this.#dialog.close();
    const [{ name }, ...others] = this.#files;
    const waiting = others.length === 0 ? "" : `, and then ${counted(others.length, "other file")}`;
    fill(part("load-title"), named(name), waiting);
    fill(part("first-lines"));
    showFindings({});
    this.#fields.reset();
    this.#preview();
    if (!this.#dialog.open) this.#dialog.showModal();
    part("load-next").focus();
  }

  #next() {
    this.#files.shift();
    this.#begin();
  }

  #cancel() {
    this.#posting.abort();
    if (this.#step === "storing") return this.#enter("ended", `Stopped. ${RESUMING}`);
    this.#files = [];
    this.#dialog.close();
  }

  async #preview() {
    this.#enter("reading", "Reading it. Nothing is stored yet.");
    const found = await this.#post({ preview: true, resumable: true });
    if (found === undefined) return;
    const bad = found.skipped ? `, and ${counted(found.skipped, "bad row")} to leave out` : "";
    this.#enter(
      "previewed",
      `It has ${counted(found.events, "event")}${bad}. Nothing is stored yet.`,
    );
    showFindings(found);
    for (const { options = {} } of found.notices ?? []) this.#ask(options);
  }

  async #store() {
    this.#enter("storing", "Storing its events.");
    const receipt = await this.#post({ resumable: true });
    this.#stored();
    if (receipt === undefined) return;
    this.#enter("ended", receiptText(receipt));
    showFindings(receipt);
  }

  /**
   * Posts the file and gives the answer, or nothing if it was refused or called off.
   * @param {import("../request.js").Query} flags
   */
  async #post(flags) {
    this.#posting.abort();
    const { signal } = this.#posting = new AbortController();
    const query = { ...this.#fields.query, ...flags };
    /** @param {number} share */
    const onProgress = (share) => {
      // Once all is sent, there is no telling how far the monitor has got.
      if (share < 1) this.#progress.value = share;
      else this.#progress.removeAttribute("value");
    };
    onProgress(0);
    try {
      return await upload("events", { query, file: this.#files[0], signal, onProgress });
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      if (!signal.aborted) this.#refuse(error);
    }
  }

  /** @param {RequestError} error */
  #refuse({ message, options }) {
    const state = this.#step === "storing" ? RESUMING : "It cannot be read yet. Nothing is stored.";
    this.#enter("refused", state);
    showFindings({});
    fill(part("load-error"), inPageWords(message, options));
    this.#ask(options);
  }

  /** @param {import("../request.js").Remedies} remedies */
  async #ask(remedies) {
    this.#fields.offer(remedies);
    if ("columns" in remedies) fill(part("first-lines"), await firstLines(this.#files[0]));
  }

  /**
   * @param {keyof typeof STEPS} step
   * @param {string} state
   */
  #enter(step, state) {
    const { cancel, next } = STEPS[this.#step = step];
    const isBusy = step === "reading" || step === "storing";
    const isSettled = step === "storing" || step === "ended";
    fill(part("load-state"), state);
    fill(part("load-error"));
    fill(part("load-cancel"), cancel);
    fill(part("load-next"), step === "ended" && this.#files.length > 1 ? "Next file" : next);
    part("load-cancel").hidden = cancel === "";
    part("load-next").ariaDisabled = String(isBusy);
    this.#progress.hidden = !isBusy;
    for (const id of ["reading", "all-options", "first-lines"]) part(id).hidden = isSettled;
  }
}

/**
 * Calls a listener with the files that are picked, or dropped anywhere on the page.
 * @param {(files: File[]) => void} listener
 */
function onFiles(listener) {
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
