// @ts-check
/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

/**
 * The page's element with an id.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new TypeError(`The page has no ${kind.name} with the id "${id}"`);
}

/**
 * The same, where any kind of element will do.
 * @param {string} id
 */
export function part(id) {
  return find(id, HTMLElement);
}

/**
 * A new element. Strings become text, so that nothing is ever parsed as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * A user's name for something, kept from reordering the text around it.
 * @param {string} name
 */
export function named(name) {
  return make("bdi", { title: name }, name);
}

/**
 * Gives an element new content. Equal content is left alone, and with it the reader's selection;
 * otherwise a focused link hands the focus to its successor.
 * @param {HTMLElement} parent
 * @param {...(Node | string)} children
 */
export function fill(parent, ...children) {
  const fresh = /** @type {HTMLElement} */ (parent.cloneNode());
  fresh.append(...children);
  if (fresh.isEqualNode(parent)) return;
  const links = [...parent.querySelectorAll("a")];
  const focused = links.find((link) => link === document.activeElement);
  parent.replaceChildren(...fresh.childNodes);
  if (focused === undefined) return;
  /** @param {HTMLElement} link */
  const isAlike = (link) => link.textContent === focused.textContent;
  const alike = [...parent.querySelectorAll("a")].filter(isAlike);
  (alike[links.filter(isAlike).indexOf(focused)] ?? alike[0])?.focus({ preventScroll: true });
}

/**
 * Does what a user asked for, and shows why if it fails.
 * @param {string} id The element for the reason.
 * @param {() => void | Promise<void>} action
 */
export async function attempt(id, action) {
  fill(part(id));
  try {
    await action();
  } catch (error) {
    fill(part(id), error instanceof Error ? error.message : String(error));
  }
}
