// @ts-check

import { hasToken, keepToken } from "../api.js";
import { attempt, fill, find, part } from "../dom.js";
import { showConnection, showNotices, showScreen } from "./status.js";

const field = find("token", HTMLInputElement);

/**
 * Keeps each token that is entered, and then calls a listener.
 * @param {() => void} listener
 */
export function onToken(listener) {
  part("token-form").addEventListener("submit", (event) => {
    event.preventDefault();
    attempt("token-error", () => {
      keepToken(field.value.trim());
      field.value = "";
      listener();
    });
  });
}

/** Hides all data and asks for the token. */
export function askForToken() {
  const wasAsking = !part("token-form").hidden;
  showScreen("token-form");
  showConnection("Locked");
  showNotices([]);
  if (hasToken()) fill(part("token-error"), "That is not the token.");
  if (!wasAsking) field.focus();
}
