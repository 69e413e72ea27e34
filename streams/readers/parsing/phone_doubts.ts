import { show } from "../../../lib/edge.ts";
import { looksNational } from "../../values/phone.ts";
import { advice, option, phrase, type Wording } from "../../values/wording.ts";

/** Shorter numbers would match by chance. */
export const FEWEST_PHONE_DIGITS = 8;
/** Only the first numbers are remembered. Later ones are still compared with those. */
const MOST_NUMBERS = 50_000;
const LONGEST_COUNTRY_CODE = 3;
const NAME_REGION = advice`; if it is a phone number, name its country with ${option("region")}`;

/** Finds names that are phone numbers, but would not be joined with the same number written in full. */
export class PhoneDoubts {
  readonly #international = new Set<string>();
  /** Those numbers, by what is left of them without a plus or a country code. */
  readonly #byEnding = new Map<number, string>();
  readonly #national = new Set<number>();

  /** What to tell the user about a name, when no region was given. */
  about(name: string): Wording | undefined {
    if (name[0] === "+") return this.#aboutInternational(name);
    if (looksNational(name)) return phrase`${show(name)} is kept as typed${NAME_REGION}`;
    const digits = /^[\d ()./-]{8,24}$/.test(name) ? name.replace(/\D/g, "") : "";
    return digits.length < FEWEST_PHONE_DIGITS ? undefined : this.aboutNumber(Number(digits), name);
  }

  /** `about`, given the value of a name's digits, which lacks any zeros that were dialled first. */
  aboutNumber(number: number, name?: string): Wording | undefined {
    if (this.#national.size < MOST_NUMBERS) this.#national.add(number);
    const full = this.#byEnding.size === 0 ? undefined : this.#byEnding.get(number);
    return full === undefined ? undefined : twoNames(full, name ?? String(number));
  }

  #aboutInternational(name: string): Wording | undefined {
    if (this.#international.has(name) || !/^\+\d{8,15}$/.test(name)) return undefined;
    const hasRoom = this.#international.size < MOST_NUMBERS;
    if (hasRoom) this.#international.add(name);
    else if (this.#national.size === 0) return undefined;
    for (let cut = 0; cut <= LONGEST_COUNTRY_CODE; cut++) {
      const ending = Number(name.slice(1 + cut));
      if (this.#national.has(ending)) return twoNames(name, String(ending));
      if (hasRoom) this.#byEnding.set(ending, name);
    }
    return undefined;
  }
}

function twoNames(full: string, short: string): Wording {
  const remedy = advice`; if they are one phone, name its country with ${option("region")}`;
  return phrase`${show(full)} and ${show(short)} are kept as two names${remedy}`;
}
