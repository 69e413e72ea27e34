// @ts-check

/**
 * Takes note of what the token may do. The styles hide an element that `data-needs` another right.
 * @param {readonly string[]} rights
 */
export function adoptRights(rights) {
  document.body.dataset.rights = rights.join(" ");
}

/** @param {"ingest" | "manage"} right */
export function may(right) {
  return document.body.dataset.rights?.split(" ").includes(right) ?? false;
}
