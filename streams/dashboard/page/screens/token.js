// @ts-check

import { useAction } from "../action.js";
import { focusOn } from "../dom.js";
import { actions, form, hint, problem } from "../elements.js";
import { refresh } from "../poll.js";
import { h, useLayoutEffect, useState } from "../preact.js";
import { keepToken } from "../request.js";
import { store } from "../store.js";
import { Screen } from "./screen.js";

/** Asks for the token, and shows no data. */
export function TokenScreen() {
  const [value, setValue] = useState("");
  const unlock = useAction(() => {
    keepToken(value.trim());
    setValue("");
    refresh();
  });
  useLayoutEffect(() => focusOn("#token"), []);
  const field = h("input", {
    ...{ id: "token", type: "password", autocomplete: "off", required: true, value },
    onInput: (event) => setValue(event.currentTarget.value),
  });
  const [full, reading] = ["LIGHTCONE_TOKEN", "LIGHTCONE_READ_TOKEN"].map((name) =>
    h("code", {}, name)
  );
  const content = form(
    { id: "token-form", class: "card narrow", submit: unlock.run },
    h("h1", {}, "This monitor needs its token"),
    h("label", {}, "Token ", field),
    hint("The value of ", full, " or ", reading, ". It is kept in this tab only."),
    problem("token-error", unlock.error || (store.locked ?? "")),
    actions(h("button", { class: "primary" }, "Unlock")),
  );
  return h(Screen, { id: "locked" }, content);
}
