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
 * The page's element with an id, of whatever kind.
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
 * A time in a sentence, with its zone.
 * @param {number} time
 * @param {import("./clock.js").Clock} clock
 */
export function moment(time, clock) {
  return make("time", {}, clock.time(time) + clock.zone);
}

/** @param {...(Node | string)} children */
export function hint(...children) {
  return make("p", { className: "hint" }, ...children);
}

/**
 * A button that submits no form. `fill` may keep an equal one instead, so what it does must follow
 * from what it and its neighbours say.
 * @param {Partial<HTMLButtonElement>} properties
 * @param {...(Node | string)} children
 */
export function button(properties, ...children) {
  return make("button", { type: "button", ...properties }, ...children);
}

/**
 * A small cross.
 * @param {string} ariaLabel What it removes.
 * @param {() => void} onclick
 */
export function removeButton(ariaLabel, onclick) {
  return button({ className: "remove", ariaLabel, onclick }, "×");
}

/**
 * Gives an element new content. Equal content is left alone, and with it the reader's selection;
 * otherwise a focused link or button hands the focus to its successor.
 * @param {HTMLElement} parent
 * @param {...(Node | string)} children
 */
export function fill(parent, ...children) {
  const fresh = /** @type {HTMLElement} */ (parent.cloneNode());
  fresh.append(...children);
  if (fresh.isEqualNode(parent)) return;
  const links = controlsIn(parent);
  const focused = links.find((link) => link === document.activeElement);
  parent.replaceChildren(...fresh.childNodes);
  if (focused === undefined) return;
  /** @param {HTMLElement} link */
  const isAlike = (link) => link.textContent === focused.textContent;
  const alike = controlsIn(parent).filter(isAlike);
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

/**
 * Attempts an action when a form is submitted.
 * @param {string} name The form has the id `NAME-form`, and `NAME-error` shows a failure.
 * @param {() => void | Promise<void>} action
 */
export function onSubmit(name, action) {
  part(`${name}-form`).addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(`${name}-error`, action);
  });
}

/**
 * Has the browser save a file.
 * @param {Blob} content
 * @param {string} name
 */
export function save(content, name) {
  const href = URL.createObjectURL(content);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Makes a button do slow work, one piece at a time. Disabling it would drop the keyboard's focus.
 * @param {string} id The button. The element for the reason of a failure has `-error` added.
 * @param {() => Promise<void>} action
 */
export function onSlowClick(id, action) {
  const control = part(id);
  control.addEventListener("click", async () => {
    if (control.ariaDisabled === "true") return;
    control.ariaDisabled = "true";
    await attempt(`${id}-error`, action);
    control.ariaDisabled = "false";
  });
}

/** @param {HTMLElement} parent */
function controlsIn(parent) {
  return /** @type {HTMLElement[]} */ ([...parent.querySelectorAll("a, button")]);
}
