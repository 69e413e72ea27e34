// @ts-check

import { refresh } from "../poll.js";
import { useLayoutEffect, useRef, useState } from "../preact.js";
import { RequestError, upload } from "../request.js";
import { counted } from "../wording.js";
import { firstLines, receiptText } from "./findings.js";
import { takeAllBack, takeBack } from "./loads.js";
import { fieldsFor, queryOf } from "./reading_fields.js";
import { inPageWords } from "./reading_words.js";

/** @import { Findings } from "./findings.js" */
/** @import { Values } from "./reading_words.js" */

/**
 * How far the loading of one file has come.
 * @typedef {object} Load
 * @property {"reading" | "refused" | "previewed" | "storing" | "ended"} step A file that could be
 * read stays `previewed` while it is read again with other settings.
 * @property {string} state The step in words.
 * @property {string} [error]
 * @property {number} [share] How much of the file has been sent, while it is posted.
 * @property {Findings} findings
 * @property {Values} values What is filled in about how to read it.
 * @property {string[]} asked The fields that the readers have asked for.
 * @property {import("../request.js").Column[]} columns
 * @property {string} [lines] Its first lines, once its columns are in doubt.
 */

const RESUMING = "What was stored stays, and is listed under “Files”. Load the file again " +
  "for the rest; nothing counts twice.";
const NOT_REPLACED = "The earlier load is still there. Take it back under “Files”.";

/** @type {Omit<Load, "values">} */
const UNREAD = { step: "reading", state: "", findings: {}, asked: [], columns: [] };

/**
 * Previews a file at once, and stores it when told to.
 * @param {File} file
 * @param {Values} values What is filled in at first.
 */
export function useLoad(file, values) {
  const [shown, show] = useState(/** @type {Load} */ ({ ...UNREAD, values }));
  // A click follows the change of a field before anything is rendered, so handlers read this.
  const load = useRef(shown);
  const posting = useRef(new AbortController());
  const wasRead = useRef(false);
  const lastPreview = useRef({ query: "", isRead: Promise.resolve(false) });
  /** @param {Partial<Load>} change */
  const set = (change) => show(load.current = { ...load.current, ...change });
  const isStoring = () => load.current.step === "storing";
  useLayoutEffect(() => {
    preview();
    return () => posting.current.abort();
  }, []);

  /** @param {Values} change */
  function type(change) {
    set({ values: { ...load.current.values, ...change } });
  }

  /**
   * Says whether the file can be read as is now filled in. It reads it only if that has changed.
   * @param {Values} [change]
   */
  function preview(change = {}) {
    type(change);
    const query = JSON.stringify(queryOf(load.current.values));
    if (query !== lastPreview.current.query) lastPreview.current = { query, isRead: read() };
    return lastPreview.current.isRead;
  }

  function retry() {
    lastPreview.current.query = "";
    preview();
  }

  async function read() {
    const step = load.current.step === "refused" ? "reading" : load.current.step;
    set({ step, state: "Reading it. Nothing is stored yet." });
    const findings = await post({ preview: true }, "It cannot be read yet. Nothing is stored.");
    if (findings === undefined) return false;
    const { events, skipped, notices = [], columns = [] } = findings;
    const bad = skipped ? `, and ${counted(skipped, "bad row")} to leave out` : "";
    const state = `It has ${counted(events, "event")}${bad}. Nothing is stored yet.`;
    set({ step: isStoring() ? "storing" : "previewed", state, findings, columns, error: "" });
    for (const { options = {} } of notices) ask(options);
    if (!wasRead.current) keepEarlierTags(findings);
    wasRead.current = true;
    return true;
  }

  /**
   * Replacing a load must not lose its subjects just because nobody ticked the box again.
   * @param {Findings} findings
   */
  function keepEarlierTags({ sameFile = [] }) {
    const kinds = sameFile.map(({ options }) => String(options.tags || "")).find(Boolean);
    if (kinds && !load.current.values.tags) preview({ tags: kinds === "true" ? "all" : kinds });
  }

  /** @param {import("./held_choice.js").Plan} plan */
  async function store({ way, replaced }) {
    if (load.current.step !== "previewed") return;
    set({ step: "storing" });
    if (!await preview()) return;
    try {
      // They go first, or chains through both the old and the new could raise alerts.
      if (way === "afresh") await whileSaying("Taking back what was loaded.", takeAllBack());
    } catch (error) {
      return refuse(error, "This file is not stored.");
    }
    if (!isStoring()) return;
    set({ state: "Storing its events." });
    const receipt = await post({}, RESUMING);
    // A file that is read the same way again is the same load.
    if (receipt) await conclude(receipt, replaced.filter((id) => id !== receipt.load));
    refresh();
  }

  /**
   * The earlier loads go last, so that an alert that both readings call for is sent only once.
   * @param {Parameters<typeof receiptText>[0] & Findings} receipt
   * @param {string[]} replaced
   */
  async function conclude(receipt, replaced) {
    /** @type {Partial<Load>} */
    const added = { step: "ended", state: receiptText(receipt), findings: receipt };
    if (replaced.length === 0) return set(added);
    try {
      await whileSaying("Taking back the earlier load.", Promise.all(replaced.map(takeBack)));
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return set({ ...added, error: `${NOT_REPLACED} ${error.message}` });
    }
    // What the receipt says of repeats was about the load that is now gone.
    const accepted = (receipt.accepted ?? 0) + (receipt.duplicates ?? 0);
    const text = receiptText({ ...receipt, accepted, duplicates: 0 });
    const findings = { notices: load.current.findings.notices };
    set({ step: "ended", state: `${text} The earlier load is taken back.`, findings });
  }

  /** @type {(state: string, work: Promise<unknown>) => Promise<unknown>} */
  function whileSaying(state, work) {
    set({ state, share: 1 });
    return work.finally(() => set({ share: undefined }));
  }

  function stop() {
    posting.current.abort();
    set({ step: "ended", state: `Stopped. ${RESUMING}`, share: undefined, findings: {} });
  }

  /**
   * Posts the file and gives the answer, or nothing if it was refused or called off.
   * @param {import("../request.js").Query} flags
   * @param {string} state What to say if it is refused.
   */
  async function post(flags, state) {
    posting.current.abort();
    const { signal } = posting.current = new AbortController();
    const query = { ...queryOf(load.current.values), ...flags, resumable: true, name: file.name };
    const onProgress = (/** @type {number} */ share) => signal.aborted || set({ share });
    set({ share: 0 });
    try {
      const answer = await upload("events", { query, file, signal, onProgress });
      set({ share: undefined });
      return answer;
    } catch (error) {
      if (!signal.aborted) refuse(error, state);
    }
  }

  /** @type {(error: unknown, state: string) => void} */
  function refuse(error, state) {
    if (!(error instanceof RequestError)) throw error;
    const { message, options, columns = load.current.columns } = error;
    const cause = inPageWords(message, options);
    set({ step: "refused", state, findings: {}, share: undefined, columns, error: cause });
    ask(options);
  }

  /** @param {import("../request.js").Remedies} remedies */
  async function ask(remedies) {
    set({ asked: [...load.current.asked, ...fieldsFor(remedies)] });
    if ("columns" in remedies) set({ lines: await firstLines(file) });
  }

  return { ...shown, type, preview, retry, store, stop };
}
