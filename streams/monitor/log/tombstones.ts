import { Buffer } from "node:buffer";
import { createHmac, randomBytes } from "node:crypto";
import type { TextList } from "./text_list.ts";

const KEY_BYTES = 16;
const DIGEST_DIGITS = 32;

/**
 * Remembers erased names, or deleted ids, by keyed hashes alone. A tombstone is the text
 * `kind.key.hint.digest`. The digest is an HMAC-SHA-256, which is too slow to work out for every
 * event, so the hint, a cheap 16-bit hash, rules out nearly all texts first. Each tombstone carries
 * its key, so that two nodes that erase at the same moment need not agree on one.
 */
export class Tombstones {
  readonly #all = new Set<string>();
  readonly #keys = new Map<string, { readonly seed: number; readonly hints: Set<number> }>();
  readonly #freshKey = randomBytes(KEY_BYTES).toString("hex");

  constructor(private readonly kind: "vertex" | "id") {}

  get size(): number {
    return this.#all.size;
  }

  /** The tombstone for a text. It is not added. */
  of(text: string): string {
    const [key = this.#freshKey] = this.#keys.keys();
    return this.#tombstone(key, Buffer.from(text));
  }

  /** Adds a tombstone and returns true, if it is new and of the right kind. */
  add(tombstone: string): boolean {
    const [kind, key, hint] = tombstone.split(".");
    if (kind !== this.kind || this.#all.has(tombstone)) return false;
    if (!this.#keys.has(key)) this.#keys.set(key, { seed: seedOf(key), hints: new Set() });
    this.#keys.get(key)!.hints.add(Number(hint));
    this.#all.add(tombstone);
    return true;
  }

  covers(text: string): boolean {
    if (this.#all.size === 0) return false;
    const bytes = Buffer.from(text);
    return this.#coversBytes(bytes, 0, bytes.length);
  }

  /** The indices of the texts in a list that it covers. */
  *coveredIn(texts: TextList): Generator<number> {
    for (let i = 0; i < texts.length; i++) if (texts.passes(i, this.#coversBytes)) yield i;
  }

  readonly #coversBytes = (bytes: Uint8Array, start: number, end: number): boolean => {
    for (const [key, { seed, hints }] of this.#keys) {
      if (!hints.has(hintOf(seed, bytes, start, end))) continue;
      if (this.#all.has(this.#tombstone(key, bytes.subarray(start, end)))) return true;
    }
    return false;
  };

  #tombstone(key: string, bytes: Uint8Array): string {
    const hint = hintOf(seedOf(key), bytes, 0, bytes.length);
    const digest = createHmac("sha256", key).update(bytes).digest("hex").slice(0, DIGEST_DIGITS);
    return `${this.kind}.${key}.${hint}.${digest}`;
  }
}

function seedOf(key: string): number {
  return Number.parseInt(key.slice(0, 8), 16) | 0;
}

// FNV-1a, mixed once more. Hints are stored, so this must never change.
function hintOf(seed: number, bytes: Uint8Array, start: number, end: number): number {
  let hash = seed;
  for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x01000193) >>> 16;
}
