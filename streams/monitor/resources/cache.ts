/** A kind of cached value. */
export interface CacheKind<T> {
  /** How many of them one owner keeps. */
  readonly most: number;
  /** About how much memory one takes now. */
  bytesOf(value: T): number;
}

type Entry = { owner: Cache; kind: CacheKind<unknown>; key: string; value: unknown };

/** All that the caches of one monitor hold. What has gone unused for longest is dropped first. */
export class CachePool {
  /** The least recently used comes first. */
  entries: Entry[] = [];

  /** `room` says how many bytes the entries may take now. */
  constructor(private readonly room: () => number) {}

  get bytes(): number {
    return this.entries.reduce((sum, { kind, value }) => sum + kind.bytesOf(value), 0);
  }

  /** Drops what does not fit. The latest entry may be being paged through, so any room keeps it. */
  trim(): void {
    const room = this.room();
    for (let { bytes } = this; bytes > room && this.entries.length > (room > 0 ? 1 : 0);) {
      const { kind, value } = this.entries.shift()!;
      bytes -= kind.bytesOf(value);
    }
  }
}

/** The values that one owner, such as a watch, would rather not work out again. */
export class Cache {
  #isClosed = false;

  constructor(private readonly pool: CachePool) {}

  /** The value under a key. It is made anew if there is none, or if `isFresh` refuses it. */
  get<T>(kind: CacheKind<T>, key: string, make: () => T, isFresh = (_: T) => true): T {
    // A question may outlast its watch, and must not bring the watch back into the pool.
    if (this.#isClosed) return make();
    const { pool } = this;
    const own = pool.entries.filter((entry) => entry.owner === this && entry.kind === kind);
    const old = own.find((entry) => entry.key === key);
    const value = old && isFresh(old.value as T) ? old.value as T : make();
    const replaced = old ?? own.at(-kind.most);
    pool.entries = pool.entries.filter((entry) => entry !== replaced);
    pool.entries.push({ owner: this, kind, key, value });
    pool.trim();
    return value;
  }

  clear(): void {
    this.pool.entries = this.pool.entries.filter(({ owner }) => owner !== this);
  }

  close(): void {
    this.#isClosed = true;
    this.clear();
  }
}
