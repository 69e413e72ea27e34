// @ts-check

import { refresh } from "../poll.js";
import { useLayoutEffect, useRef, useState } from "../preact.js";
import { RequestError, upload } from "../request.js";
import { counted } from "../wording.js";
import { firstLines, receiptText } from "./findings.js";
import { inPageWords, queryOf } from "./reading_fields.js";

/**
 * How far the loading of one file has come.
 * @typedef {object} Load
 * @property {"reading" | "refused" | "previewed" | "storing" | "ended"} step
 * @property {string} state The step in words.
 * @property {string} [error]
 * @property {number} share How much of the file has been sent.
 * @property {import("./findings.js").Findings} findings
 * @property {Record<string, string>} values What is filled in about how to read it.
 * @property {string[]} asked The parameters that the readers have asked for.
 * @property {string} [lines] Its first lines, once its columns are in doubt.
 */

const RESUMING = "What was stored stays. Load the file again for the rest; nothing counts twice.";

/** @type {Load} */
const UNREAD = { step: "reading", state: "", share: 0, findings: {}, values: {}, asked: [] };

/**
 * Previews a file at once, and stores it when told to.
 * @param {File} file
 */
export function useLoad(file) {
  const [load, setLoad] = useState(UNREAD);
  const posting = useRef(new AbortController());
  /** @param {Partial<Load>} change */
  const set = (change) => setLoad((load) => ({ ...load, ...change }));
  useLayoutEffect(() => {
    preview();
    return () => posting.current.abort();
  }, []);

  async function preview(values = load.values) {
    set({ step: "reading", state: "Reading it. Nothing is stored yet.", values });
    const query = { ...queryOf(values), preview: true };
    const findings = await post(query, "It cannot be read yet. Nothing is stored.");
    if (findings === undefined) return;
    const { events, skipped, notices = [] } = findings;
    const bad = skipped ? `, and ${counted(skipped, "bad row")} to leave out` : "";
    const state = `It has ${counted(events, "event")}${bad}. Nothing is stored yet.`;
    set({ step: "previewed", state, findings });
    for (const { options = {} } of notices) ask(options);
  }

  async function store() {
    set({ step: "storing", state: "Storing its events." });
    const receipt = await post(queryOf(load.values), RESUMING);
    refresh();
    if (receipt) set({ step: "ended", state: receiptText(receipt), findings: receipt });
  }

  function stop() {
    posting.current.abort();
    set({ step: "ended", state: `Stopped. ${RESUMING}` });
  }

  /**
   * Posts the file and gives the answer, or nothing if it was refused or called off.
   * @param {import("../request.js").Query} query
   * @param {string} state What to say if it is refused.
   */
  async function post(query, state) {
    posting.current.abort();
    const { signal } = posting.current = new AbortController();
    const onProgress = (/** @type {number} */ share) => set({ share });
    set({ share: 0, error: "" });
    try {
      return await upload("events", {
        query: { ...query, resumable: true },
        file,
        signal,
        onProgress,
      });
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      if (signal.aborted) return;
      set({
        step: "refused",
        state,
        findings: {},
        error: inPageWords(error.message, error.options),
      });
      ask(error.options);
    }
  }

  /** @param {import("../request.js").Remedies} remedies */
  async function ask(remedies) {
    setLoad((load) => ({ ...load, asked: [...load.asked, ...Object.keys(remedies)] }));
    if ("columns" in remedies) set({ lines: await firstLines(file) });
  }

  return { ...load, preview, store, stop };
}
