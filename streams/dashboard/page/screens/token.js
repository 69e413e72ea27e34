// @ts-check

import { fill, find, onSubmit, part } from "../dom.js";
import { showConnection, showNotices, showScreen } from "../panels/status.js";
import { adoptRights, forgetToken, hasToken, keepToken } from "../request.js";

const field = find("token", HTMLInputElement);

/** @param {() => void} entered Called when there is a new token to try. */
export function setUpToken(entered) {
  part("lock").hidden = !hasToken();
  part("lock").addEventListener("click", () => {
    forgetToken();
    // Nothing that was read with it stays in the page.
    location.reload();
  });
  onSubmit("token", () => {
    keepToken(field.value.trim());
    field.value = "";
    part("lock").hidden = false;
    entered();
  });
}

/**
 * Hides all data and asks for the token.
 * @param {string} reason What was wrong with the last one.
 */
export function askForToken(reason) {
  const wasAsking = !part("token-form").hidden;
  adoptRights([]);
  showScreen("token-form");
  showConnection("Locked");
  showNotices([]);
  for (const id of ["questions", "toast"]) fill(part(id));
  if (reason) fill(part("token-error"), reason);
  if (!wasAsking) field.focus();
}
