import { hashInt } from "../../../lib/collections/hashing.ts";

export const NAMES: readonly string[] =
  "ada ben cleo dev eva finn gus hana ivo jo kit lena max nia omar pia".split(" ");
const OFFICES = (
  "board sales legal support design finance press people research billing security product " +
  "events buying training quality payroll claims audit archive"
).split(" ");
const AREA_CODES = [202, 212, 213, 303, 305, 312, 404, 415, 503, 617];

/** Offices write email, and field crews text; they alternate. A team's first member is its lead. */
export const TEAMS: readonly (readonly string[])[] = OFFICES.flatMap((office, i) => [
  NAMES.map((name) => `${name}@${office}.example.com`),
  NAMES.map((_, n) => `+1${AREA_CODES[i >> 1]}5550${100 + (i % 2) * 50 + n}`),
]);

/** Numbers in [0, 1) that are the same on every run. */
export function seeded(seed: number): () => number {
  return () => (hashInt(hashInt(seed++)) >>> 0) / 2 ** 32;
}
