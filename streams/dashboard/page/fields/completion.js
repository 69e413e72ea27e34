// @ts-check

import { getVertices } from "../api.js";
import { named, remark } from "../elements.js";
import { h, useId, useRef, useState } from "../preact.js";
import { counted } from "../wording.js";

/** @typedef {{ text: string, note: string }} Offer */

const MOST_OFFERED = 7;
// Each search reads all names, so it waits for a pause in the typing.
const PAUSE_MS = 120;

/** @type {{ offers: Offer[], active: number }} */
const CLOSED = { offers: [], active: -1 };

/**
 * A field that offers what contains its text: by default the known names, the busiest first.
 * @param {object} props
 * @param {string} props.label
 * @param {string} props.value
 * @param {(text: string) => void} props.set
 * @param {(text: string) => void} [props.choose] Takes an offer, in place of `set`.
 * @param {(text: string) => void} [props.enter] Takes the text at Enter, in place of the form.
 * @param {(search: string, limit: number) => Promise<Offer[]>} [props.find]
 * @param {(event: ClipboardEvent) => void} [props.onPaste]
 * @param {string} [props.placeholder]
 * @param {boolean} [props.isSearch]
 */
export function Completing(props) {
  const { label, value, set, choose = set, enter, find = findNames, isSearch, ...rest } = props;
  const id = useId();
  const [{ offers, active }, setList] = useState(CLOSED);
  // Counts the searches, so that the answer to an outdated one is dropped.
  const searches = useRef(0);
  const close = () => {
    searches.current++;
    setList(CLOSED);
  };
  /** @param {string} text */
  const take = (text) => {
    close();
    choose(text);
  };
  /** @param {string} text */
  async function search(text) {
    const serial = ++searches.current;
    setList({ offers, active: -1 });
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    if (serial !== searches.current) return;
    // The page says elsewhere that the monitor is away, and a name can be typed without it.
    const found = await find(text, MOST_OFFERED).catch(() => []);
    if (serial !== searches.current) return;
    // What is typed in full needs no offer.
    setList({ offers: found.length === 1 && found[0].text === text ? [] : found, active: -1 });
  }
  /** @type {(key: string) => boolean} Does what a key stands for, and says if that is all. */
  const pressed = (key) => {
    const { length } = offers;
    if (key === "Enter" && active >= 0) take(offers[active].text);
    else if (key === "Enter") {
      close();
      if (enter === undefined || value.trim() === "") return false;
      enter(value);
    } else if (key === "ArrowDown" && length === 0) search(value.trim());
    else if (key === "ArrowDown") setList({ offers, active: (active + 1) % length });
    else if (key === "ArrowUp" && length > 0) {
      setList({ offers, active: (Math.max(0, active) || length) - 1 });
    } else if (key === "Escape" && length > 0) close();
    else return false;
    return true;
  };

  const input = h("input", {
    ...rest,
    value,
    type: isSearch ? "search" : "text",
    role: "combobox",
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: false,
    // The offers stand inside the label, and would be read out as part of the field's name.
    "aria-label": label,
    "aria-autocomplete": "list",
    "aria-controls": id,
    "aria-expanded": offers.length > 0,
    "aria-activedescendant": active < 0 ? undefined : `${id}-${active}`,
    onBlur: close,
    onInput({ currentTarget: { value: text } }) {
      set(text);
      if (text.trim() === "") close();
      else search(text.trim());
    },
    onKeyDown(event) {
      if (!event.isComposing && pressed(event.key)) event.preventDefault();
    },
  });
  const options = offers.map(({ text, note }, i) => {
    const option = { id: `${id}-${i}`, "aria-selected": i === active, onClick: () => take(text) };
    const name = h("span", { class: "who" }, named(text));
    return h("li", { ...option, role: "option" }, name, remark(note));
  });
  // The field keeps the focus, and its label does not take the click.
  const ignore = (/** @type {Event} */ event) => event.preventDefault();
  const box = { id, hidden: offers.length === 0, onMouseDown: ignore, onClick: ignore };
  const list = h("ul", { ...box, class: "offers", role: "listbox" }, options);
  return h("span", { class: "completing" }, input, list);
}

/** @type {(search: string, limit: number) => Promise<Offer[]>} */
const findNames = async (search, limit) => {
  const { vertices } = await getVertices({ search, limit });
  return vertices.map(({ vertex, events }) => ({ text: vertex, note: counted(events, "event") }));
};
