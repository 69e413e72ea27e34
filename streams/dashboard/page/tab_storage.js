// @ts-check

// Two monitors can share a host, and must not be sent each other's token.
const SCOPE = new URL("..", import.meta.url).pathname;

/**
 * Keeps a text until the tab closes.
 * @param {string} name
 * @param {string} text
 */
export function keep(name, text) {
  try {
    sessionStorage.setItem(`lightcone-${name} ${SCOPE}`, text);
  } catch {
    // A browser may block site data. The text then lasts until a reload.
  }
}

/**
 * What `keep` was given, or the empty text.
 * @param {string} name
 */
export function recall(name) {
  try {
    return sessionStorage.getItem(`lightcone-${name} ${SCOPE}`) ?? "";
  } catch {
    return "";
  }
}
