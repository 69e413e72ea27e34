import type { ReadOptions } from "../../streams/readers/options.ts";
import { fixture } from "./support.ts";

type Time = string | number;

interface Expected {
  readonly kind: string;
  readonly flags?: string[];
  readonly edges?: [from: string, to: string, time: Time, arrival?: Time][];
  readonly notice?: string;
  readonly error?: string;
}

const EXPECTED: Record<string, Expected> = JSON.parse(
  Deno.readTextFileSync(fixture("inputs/expected.json")),
);

function optionsOf(flags: string[] = []): ReadOptions {
  const value = (flag: string) => flags.includes(flag) ? flags[flags.indexOf(flag) + 1] : undefined;
  const year = Number(value("--year")) || undefined;
  return {
    year,
    owner: value("--owner"),
    timezone: value("--timezone"),
    region: value("--region"),
  };
}

/** The files in fixtures/inputs/, each with its options and its right answer. */
export const HARD_INPUTS = Object.entries(EXPECTED)
  .map(([name, expected]) => ({ name, options: optionsOf(expected.flags), ...expected }));
