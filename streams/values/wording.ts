/**
 * One message serves scripts, the command line and HTTP, which each spell an option in their own
 * way. So a message keeps its options apart from its text until it is shown. Nothing is searched
 * or replaced, and a file named `--region` is never taken for an option.
 *
 * @module
 */

/** A value that a message suggests for an option. A record is for `columns`. */
export type OptionValue = string | number | true | Readonly<Record<string, string | number>>;

/** Writes an option as its user would type it; nothing when that user has no such option. */
export type Spelling = (name: string, value?: OptionValue) => string | undefined;

/** A message, which may name options. */
export type Wording = string | Phrase;

/** An option that a message names, and perhaps the value that it suggests. */
export interface Remedy {
  readonly name: string;
  readonly value?: OptionValue;
}

/** Text that names options. As a string it is spelt for scripts. */
export class Phrase {
  constructor(
    /** Gives nothing when the phrase names an option that `spelling` lacks. */
    readonly spell: (spelling: Spelling) => string | undefined,
    readonly remedies: readonly Remedy[],
  ) {}

  toString(): string {
    return spelt(this);
  }
}

/** Names an option, by its name in scripts, and perhaps a value to give it. */
export function option(name: string, value?: OptionValue): Phrase {
  return new Phrase((spelling) => spelling(name, value), [{ name, value }]);
}

/** A template tag: phrase`${option("year")} must be a year`. */
export function phrase(texts: TemplateStringsArray, ...parts: (Wording | number)[]): Phrase {
  const spell = (spelling: Spelling) =>
    texts.reduce((whole, text, i) => whole + spelt(parts[i - 1], spelling) + text);
  return new Phrase(spell, parts.flatMap(remediesOf));
}

/** Like `phrase`, but left out whole for a user who lacks an option that it names. */
export function advice(texts: TemplateStringsArray, ...parts: (Wording | number)[]): Phrase {
  return new Phrase((spelling) => {
    const lacking = parts.some((part) =>
      part instanceof Phrase && part.spell(spelling) === undefined
    );
    return lacking ? "" : phrase(texts, ...parts).spell(spelling);
  }, parts.flatMap(remediesOf));
}

/** The options that a message names, in its order. */
export function remediesOf(wording: Wording | number): readonly Remedy[] {
  return wording instanceof Phrase ? wording.remedies : [];
}

/** The text of a message. An option that `spelling` lacks keeps its name in scripts. */
export function spelt(wording: Wording | number, spelling: Spelling = inScripts): string {
  if (!(wording instanceof Phrase)) return String(wording);
  return wording.spell(spelling) ?? wording.spell(inScripts) ?? "";
}

/** Spells `dateOrder: "dmy"`, between backticks. */
export function inScripts(name: string, value?: OptionValue): string {
  if (value === undefined) return `\`${name}\``;
  if (typeof value !== "object") return `\`${name}: ${JSON.stringify(value)}\``;
  const fields = Object.entries(value).map(([key, item]) => `${key}: ${JSON.stringify(item)}`);
  return `\`${name}: { ${fields.join(", ")} }\``;
}

/** Spells `--date-order dmy`. */
export function asFlags(name: string, value?: OptionValue): string {
  const words = name === "format" ? "inputFormat" : name;
  const flag = `--${words.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined || value === true ? flag : `${flag} ${asText(value)}`;
}

/** Spells `?dateOrder=dmy`, for the options that a route takes. */
export function asParameters(offered: readonly string[]): Spelling {
  return (name, value) => {
    if (!offered.includes(name)) return undefined;
    return value === undefined ? `"${name}"` : `?${name}=${asText(value)}`;
  };
}

/** A value as flags and query parameters write it. */
export function asText(value: OptionValue): string {
  if (typeof value !== "object") return String(value);
  return Object.entries(value).map((pair) => pair.join("=")).join(",");
}
