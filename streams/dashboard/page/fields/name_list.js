// @ts-check

import { named, remark, removeButton } from "../elements.js";
import { h, useRef } from "../preact.js";
import { getJson } from "../request.js";
import { exactTopic } from "../view.js";
import { counted } from "../wording.js";
import { Completing } from "./completion.js";

/**
 * The names that are entered, and one that is being typed.
 * @typedef {{ names: readonly string[], typed: string }} NamesDraft
 */

/** @type {(draft: NamesDraft) => string[]} The names, with one that is typed but not entered. */
export const readNames = ({ names, typed }) =>
  [...new Set([...names, typed].map((name) => name.trim()))].filter(Boolean);

/** What makes a `NameList` one of topics. */
export const TOPICS = {
  placeholder: "Type a word",
  /** @param {string} search @param {number} limit */
  async find(search, limit) {
    /** @type {{ topics: { tag: string, holders: number }[] }} */
    const { topics } = await getJson("topics", { search, limit });
    return topics.map(({ tag, holders }) => ({
      text: exactTopic(tag),
      note: `${counted(holders)} had it`,
    }));
  },
};

/**
 * A field for several names. Each becomes a chip when it is chosen, entered or pasted.
 * @param {object} props
 * @param {string} [props.id]
 * @param {string} props.label
 * @param {string} props.meaning
 * @param {NamesDraft} props.value
 * @param {(draft: NamesDraft) => void} props.set
 * @param {Parameters<typeof Completing>[0]["find"]} [props.find]
 * @param {string} [props.placeholder]
 */
export function NameList(props) {
  const { id, label, meaning, value: { names, typed }, set, find } = props;
  const { placeholder = "Type a name" } = props;
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  /** @param {...string} more */
  const add = (...more) =>
    set({ names: readNames({ names: [...names, ...more], typed: "" }), typed: "" });
  const chips = names.map((name) => {
    const remove = removeButton(`Remove ${name}`, () => {
      set({ names: names.filter((other) => other !== name), typed });
      ref.current?.querySelector("input")?.focus();
    });
    return h("span", { key: name, class: "chip" }, named(name), remove);
  });
  const input = h(Completing, {
    ...{ label, find, placeholder, value: typed, choose: add, enter: add },
    set: (typed) => set({ names, typed }),
    onPaste(event) {
      const lines = event.clipboardData?.getData("text").trim().split("\n") ?? [];
      if (lines.length < 2) return;
      event.preventDefault();
      add(typed, ...lines);
    },
  });
  return h(
    "div",
    { id, ref, class: "name-list" },
    h("span", {}, label, " ", remark(meaning)),
    h("div", {}, h("span", { class: "chips" }, chips), input),
  );
}
