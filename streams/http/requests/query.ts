import { show } from "../../../lib/edge.ts";
import { mapRules, type RuleKind, type RuleName } from "../../../lib/rule_table.ts";
import type { Context } from "../../deps/hono.ts";
import type { OriginsOptions } from "../../monitor/contract/requests.ts";
import { TAG_KINDS, type TagKind } from "../../values/tags/choice.ts";
import { HttpError } from "../errors.ts";

/** Reads all the values that a query gives for one name. */
export type Parameter<Value> = (values: readonly string[], name: string) => Value;

type Parameters = Record<string, Parameter<unknown>>;
export type ParsedParameters<Known extends Parameters> = {
  [Name in keyof Known]?: ReturnType<Known[Name]>;
};

/** A request's query. A parameter that is not `known` is refused: a typo would change the answer. */
export function readQuery<Known extends Parameters>(
  c: Context,
  known: Known,
): ParsedParameters<Known> {
  const query: Record<string, unknown> = {};
  if (!c.req.url.includes("?")) return query as ParsedParameters<Known>;
  const given = new URL(c.req.url).searchParams;
  for (const name of new Set(given.keys())) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known).join(", ") || "none";
      throw new HttpError(400, `There is no parameter ${show(name)}; this route takes ${names}`);
    }
    query[name] = known[name](given.getAll(name), name);
  }
  return query as ParsedParameters<Known>;
}

/** Any text, given once. */
export const text: Parameter<string> = (values, name) => {
  if (values.length === 1) return values[0];
  throw new HttpError(400, `"${name}" is given ${values.length} times; keep one`);
};

/** Any texts, one each time the parameter is given. */
export const texts: Parameter<readonly string[]> = (values) => values;

/** `all`, or kinds of tag with commas between them. */
export const tagKinds: Parameter<readonly TagKind[]> = (values, name) =>
  values.flatMap((value) => value.split(",")).flatMap((word) => {
    const kind = oneOf(["all", ...TAG_KINDS] as const)([word.trim()], name);
    return kind === "all" ? TAG_KINDS : [kind];
  });

/** Text that may be a phone number or a zone's offset, whose bare `+` has become a space. */
export const signed: Parameter<string> = (values, name) => withPlus(text(values, name));

/** Vertices, one each time the parameter is given. */
export const vertices: Parameter<string[]> = (values) => values.map(withPlus);

/** A number or a date, for the monitor to read. The `+` of an offset may be bare. */
export const time: Parameter<string> = (values, name) =>
  text(values, name).replace(/(?<=\d:\d\d(?:\.\d{1,9})? ?) (?=\d\d(?::?\d\d)?$)/, "+");

export const count: Parameter<number> = (values, name) => {
  const value = text(values, name);
  if (/^\d+$/.test(value)) return Number(value);
  throw new HttpError(400, `"${name}" must be a whole number from 0, got ${show(value)}`);
};

/** `true` or `false`. The bare name means true. */
export const flag: Parameter<boolean> = (values, name) =>
  values.join() === "" || oneOf(["true", "false"])(values, name) === "true";

export function oneOf<Word extends string>(words: readonly Word[]): Parameter<Word> {
  return (values, name) => {
    const value = text(values, name);
    const word = words.find((word) => word === value);
    if (word !== undefined) return word;
    throw new HttpError(400, `"${name}" must be one of ${words.join(", ")}, got ${show(value)}`);
  };
}

/** The parameters of an answer that comes in pages. */
export const PAGE = { limit: count, cursor: text };

/** The parameters of an answer about a watch. */
export const WATCH_READ = { ...PAGE, asOf: time, maxHops: count };

const BY_KIND: Record<RuleKind, Parameter<unknown>> = {
  time,
  duration: text,
  count,
  switch: flag,
  names: vertices,
  texts,
};

/** A parameter for each rule of a path. */
export const RULES = mapRules(({ kind }) => BY_KIND[kind]) as {
  [Name in RuleName]: Parameter<OriginsOptions[Name]>;
};

function withPlus(value: string): string {
  return value.replace(/^ (?=\d)/, "+");
}
