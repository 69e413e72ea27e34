interface ChainedEntry<Value> {
  readonly key: string;
  readonly hash: number;
  value: Value;
  next: ChainedEntry<Value> | undefined;
}

/**
 * A map for keys that were just cut from a longer text. V8's own leaves compiled code to hash and
 * compare such a key, and rebuilds itself often when keys come and go. The caller gives the hash,
 * so that one serves several calls.
 */
export class TextMap<Value> {
  #buckets: (ChainedEntry<Value> | undefined)[] = new Array(16).fill(undefined);
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(key: string, hash: number): Value | undefined {
    return this.#entryOf(key, hash)?.value;
  }

  set(key: string, hash: number, value: Value): void {
    const entry = this.#entryOf(key, hash);
    if (entry !== undefined) entry.value = value;
    else {
      if (++this.#size > this.#buckets.length) this.#grow();
      this.#link({ key, hash, value, next: undefined });
    }
  }

  delete(key: string, hash: number): void {
    const entry = this.#entryOf(key, hash);
    if (entry === undefined) return;
    this.#size--;
    const bucket = hash & (this.#buckets.length - 1);
    let before = this.#buckets[bucket]!;
    if (before === entry) return void (this.#buckets[bucket] = entry.next);
    while (before.next !== entry) before = before.next!;
    before.next = entry.next;
  }

  *entries(): Generator<[string, Value]> {
    for (let entry of this.#buckets) {
      for (; entry !== undefined; entry = entry.next) yield [entry.key, entry.value];
    }
  }

  #entryOf(key: string, hash: number): ChainedEntry<Value> | undefined {
    let entry = this.#buckets[hash & (this.#buckets.length - 1)];
    while (entry !== undefined && (entry.hash !== hash || entry.key !== key)) entry = entry.next;
    return entry;
  }

  #link(entry: ChainedEntry<Value>): void {
    const bucket = entry.hash & (this.#buckets.length - 1);
    entry.next = this.#buckets[bucket];
    this.#buckets[bucket] = entry;
  }

  #grow(): void {
    const old = this.#buckets;
    this.#buckets = new Array(2 * old.length).fill(undefined);
    for (let entry of old) {
      while (entry !== undefined) {
        const { next } = entry;
        this.#link(entry);
        entry = next;
      }
    }
  }
}
