import { deepStrictEqual, notDeepStrictEqual } from "../deps/assert.ts";
import { fileURLToPath } from "node:url";

/** The folder of the inputs that the release was asked about. */
export const INPUTS: string = fileURLToPath(new URL("fixtures/inputs", import.meta.url));

/** `value` without the fields that `released` lacks, at any depth. A list keeps all its items. */
export function withoutAdditions(value: unknown, released: unknown): unknown {
  if (Array.isArray(value)) {
    return value.map((item, i) => withoutAdditions(item, Array.isArray(released) && released[i]));
  }
  if (!isRecord(value) || !isRecord(released)) return value;
  const kept = Object.keys(value).filter((key) => key in released);
  return Object.fromEntries(kept.map((key) => [key, withoutAdditions(value[key], released[key])]));
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Asserts that each answer holds all that a release gave, as `fixtures/NAME.json` records it. A
 * name begins with its release, as in `647a8d0/flags`, unless that is 38af97b. Those files never
 * change, unless an answer in them was wrong. `mayAnswerMore` allows answers to questions that
 * the release refused.
 */
export function assertAsReleased(
  name: string,
  answers: Record<string, unknown>,
  { mayAnswerMore = false } = {},
): void {
  const file = new URL(`fixtures/${name}.json`, import.meta.url);
  const released = JSON.parse(Deno.readTextFileSync(file));
  if (!mayAnswerMore) deepStrictEqual(Object.keys(answers).sort(), Object.keys(released).sort());
  const given = JSON.parse(JSON.stringify(answers));
  for (const [question, expected] of Object.entries(released)) {
    const answer = given[question];
    deepStrictEqual({ [question]: withoutAdditions(answer, expected) }, { [question]: expected });
  }
}

/** Asserts that the first answer differs from all others, so that their options had an effect. */
export function assertEffects(answers: Record<string, unknown>): void {
  const [[, plain], ...others] = Object.entries(answers);
  for (const [question, answer] of others) notDeepStrictEqual(answer, plain, question);
}
