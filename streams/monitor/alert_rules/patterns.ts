import { fitsGlob } from "../../../lib/glob.ts";

// A pattern that has no fixed beginning or end is filed under this many characters from its middle.
const FRAGMENT = 4;

interface Glob {
  readonly pattern: string;
  /** The text between its stars. The first and the last part may be empty. */
  readonly parts: readonly string[];
  readonly onlyAddresses: boolean;
}

/** Globs, filed under the hash of a piece of text that each needs. Lookups copy no text. */
class Shelf {
  readonly lengths: number[] = [];
  readonly #globs = new Map<number, Glob[]>();

  /** How many globs a name with this text would be tried against. A short text is in many names. */
  costOf(key: string): number {
    const crowd = this.#globs.get(hashOf(key, 0, key.length))?.length ?? 0;
    return (crowd + 1) * 8 ** Math.max(0, FRAGMENT - key.length);
  }

  add(key: string, glob: Glob): void {
    if (!this.lengths.includes(key.length)) this.lengths.push(key.length);
    const hash = hashOf(key, 0, key.length);
    if (!this.#globs.get(hash)?.push(glob)) this.#globs.set(hash, [glob]);
  }

  match(name: string, start: number, length: number): string | undefined {
    if (length > name.length) return undefined;
    const globs = this.#globs.get(hashOf(name, start, start + length));
    return globs === undefined ? undefined : firstMatch(globs, name);
  }
}

/**
 * Normalised patterns, in which `*` stands for any text. A name is tried only against those that
 * share its beginning, its end or a fragment, so the cost hardly grows with their number.
 */
export class PatternSet {
  readonly #exact = new Set<string>();
  readonly #prefixes = new Shelf();
  readonly #suffixes = new Shelf();
  readonly #fragments = new Shelf();

  constructor(patterns: readonly string[]) {
    for (const pattern of patterns) {
      if (!pattern.includes("*")) {
        this.#exact.add(pattern);
        continue;
      }
      this.#file({ pattern, parts: pattern.split("*"), onlyAddresses: false });
      // Addresses are kept in lower case, and `CEO*` does not say whether it means one.
      const lower = pattern.toLowerCase();
      if (lower !== pattern) this.#file({ pattern, parts: lower.split("*"), onlyAddresses: true });
    }
  }

  /** A pattern that the whole name matches, if there is one. */
  match(name: string): string | undefined {
    if (this.#exact.has(name)) return name;
    let found: string | undefined;
    for (const length of this.#prefixes.lengths) {
      found ??= this.#prefixes.match(name, 0, length);
    }
    for (const length of this.#suffixes.lengths) {
      found ??= this.#suffixes.match(name, name.length - length, length);
    }
    for (const length of this.#fragments.lengths) {
      for (let start = 0; start + length <= name.length; start++) {
        found ??= this.#fragments.match(name, start, length);
      }
    }
    return found;
  }

  // A glob goes where the fewest are, so that many patterns for one domain do not share a key.
  #file(glob: Glob): void {
    const { parts } = glob;
    const places = [
      { shelf: this.#prefixes, key: parts[0] },
      { shelf: this.#suffixes, key: parts[parts.length - 1] },
      ...parts.slice(1, -1).flatMap(fragmentsOf).map((key) => ({ shelf: this.#fragments, key })),
    ];
    const { shelf, key } = places.reduce((best, place) =>
      place.shelf.costOf(place.key) < best.shelf.costOf(best.key) ? place : best
    );
    shelf.add(key, glob);
  }
}

function hashOf(text: string, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) hash = (Math.imul(hash, 131) + text.charCodeAt(i)) & 0x3fffffff;
  return hash;
}

function firstMatch(globs: readonly Glob[], name: string): string | undefined {
  return globs.find((glob) => matches(glob, name))?.pattern;
}

function fragmentsOf(part: string): string[] {
  const length = Math.max(1, part.length - FRAGMENT + 1);
  return Array.from({ length }, (_, start) => part.slice(start, start + FRAGMENT));
}

function matches({ parts, onlyAddresses }: Glob, name: string): boolean {
  return fitsGlob(parts, name) && (!onlyAddresses || name.includes("@"));
}
