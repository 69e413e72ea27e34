// @ts-check

import { clockFor } from "../clock.js";
import { moment, named } from "../elements.js";
import { h } from "../preact.js";
import { store } from "../store.js";

/** Says on every screen which live inputs cannot be read, since silence is then no all-clear. */
export function FailingInputs() {
  const notices = store.failingInputs.map(({ name, state, trouble, lastSuccess }) =>
    h(
      "p",
      { key: name, class: "notice failing" },
      h("strong", {}, named(name), state === "failing" ? " is failing" : " has stopped"),
      ", so new messages may be missing. ",
      lastSuccess !== null && ["Last read at ", moment(lastSuccess, clockFor(lastSuccess)), ". "],
      `Cause: ${trouble}.`,
    )
  );
  return h("div", { id: "inputs", role: "alert" }, notices);
}
