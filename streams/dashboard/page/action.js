// @ts-check

import { useRef, useState } from "./preact.js";

/**
 * Does what a user asked for, one thing at a time, and keeps the reason if it fails.
 * @template {unknown[]} Args
 * @param {(...args: Args) => unknown} action
 */
export function useAction(action) {
  const [{ isBusy, error }, setState] = useState({ isBusy: false, error: "" });
  const isRunning = useRef(false);
  /** @param {Args} args */
  async function run(...args) {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true, error: "" });
    try {
      await action(...args);
      setState({ isBusy: false, error: "" });
    } catch (error) {
      setState({ isBusy: false, error: error instanceof Error ? error.message : String(error) });
    }
    isRunning.current = false;
  }
  // A button that is really disabled would drop the keyboard's focus.
  return { run, error, trigger: { onClick: run, "aria-disabled": isBusy } };
}
