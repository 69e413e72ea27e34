import process from "node:process";
import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";
import { MonitorError } from "../contract/monitor_error.ts";
import type { Notify } from "../contract/notices.ts";
import { CachePool } from "./cache.ts";
import { every } from "./pacing.ts";

const MEGABYTE = 2 ** 20;
const CHECK_MS = 1000;
const FRESH_MS = 50;

// The shares of the memory at which it warns, refuses and halts. It refuses early enough to leave
// room for answers. A level is left only a margin below it, so that it does not flap.
const LEVELS = [0, 0.7, 0.85, 0.95];
const [WARNING, REFUSING, HALTING] = [1, 2, 3];
const MARGIN = 0.03;
// The share of the memory that caches may take at each level.
const CACHE_SHARES = [0.1, 0.02, 0, 0];

// The heap's figures include garbage, which V8 collects within this many checks even when idle.
const HEAP_CHECKS = 10;
// V8's limit includes the young generation, whose size it does not tell. It is at most this large.
const YOUNG_GENERATION = 96 * MEGABYTE;
const LEAST_OLD_SHARE = 0.4;

// About what a busy server takes before it holds anything.
const RUNTIME_BYTES = 150 * MEGABYTE;

const HOLD_LESS = "To hold less, restart it with a shorter --retain and --retain-strictly, or " +
  "remove broad watches";

export interface MemoryHooks {
  readonly notify: Notify;
  /** The most bytes that what is held now may take at one time. */
  peak(): number;
  /** Is called when watches may grow again. */
  relieved(): void;
}

interface Use {
  readonly bytes: number;
  readonly ceiling: number;
  readonly name: string;
  readonly remedy: string;
}

/** Watches the heap and the whole process, so that the monitor refuses work instead of dying. */
export class MemoryGuard {
  /** The share that is in use of whichever memory is nearest its end. */
  share = 0;
  /** The size of that memory, in bytes. */
  ceiling = Infinity;
  /** Why events and new watches are refused, if they are. */
  trouble: string | undefined;
  readonly caches: CachePool = new CachePool(() => CACHE_SHARES[this.#level] * this.ceiling);
  #level = 0;
  #checkedAt = -Infinity;
  #stopChecking: (() => void) | undefined;
  #heapSizes: number[] = [];

  constructor(private readonly limit: number, private readonly hooks: MemoryHooks) {}

  /** Whether watches must stop growing too. */
  get isExhausted(): boolean {
    return this.#level >= HALTING;
  }

  /** Checks every second from now on, without keeping the process alive. */
  start(): void {
    this.#stopChecking = every(CHECK_MS, () => {
      this.#heapSizes = [...this.#heapSizes.slice(1 - HEAP_CHECKS), oldGenerationBytes()];
      this.#check();
    });
    this.#check();
  }

  stop(): void {
    this.#stopChecking?.();
  }

  /** Throws if memory is too short to take on more. */
  refuseIfShort(): void {
    this.#check();
    if (this.trouble !== undefined) throw new MonitorError("unavailable", this.trouble);
  }

  #check(): void {
    if (performance.now() < this.#checkedAt + FRESH_MS) return;
    this.#checkedAt = performance.now();
    const [use] = [this.#heap(), ...this.#process()].sort((a, b) => shareOf(b) - shareOf(a));
    const share = this.share = shareOf(use);
    this.ceiling = Math.floor(use.ceiling);
    const before = this.#level;
    const level = this.#level = LEVELS.findLastIndex((least, level) =>
      share >= least - (level <= before ? MARGIN : 0)
    );
    this.caches.trim();
    if (level === before) return;
    const message = describe(level, use);
    this.trouble = level >= REFUSING ? message : undefined;
    this.hooks.notify({ level: level >= WARNING ? "warning" : "info", kind: "memory", message });
    if (before === HALTING) this.hooks.relieved();
  }

  #heap(): Use {
    const limit = getHeapStatistics().heap_size_limit;
    return {
      bytes: Math.min(oldGenerationBytes(), ...this.#heapSizes),
      ceiling: Math.max(limit - YOUNG_GENERATION, LEAST_OLD_SHARE * limit),
      name: "the JavaScript heap",
      remedy: "Raise it with DENO_V8_FLAGS=--max-old-space-size=MEGABYTES",
    };
  }

  #process(): Use[] {
    const { rss } = process.memoryUsage();
    const bytes = Math.max(rss, RUNTIME_BYTES + this.hooks.peak() + this.caches.bytes);
    const allowed = { bytes, ceiling: this.limit, name: 'the limit "memoryBytes"' };
    const uses = [{ ...allowed, remedy: "Raise that limit" }];
    if (!maySeeMachine()) return uses;
    const remedy = "Give it more memory";
    return [
      ...uses,
      { bytes, ceiling: process.constrainedMemory() || Infinity, name: "its cgroup", remedy },
      { bytes, ceiling: rss + process.availableMemory(), name: "the machine", remedy },
    ];
  }
}

/** Whether the machine's and the cgroup's memory can be read without a prompt for permission. */
function maySeeMachine(): boolean {
  if (process.availableMemory === undefined) return false;
  if (!("Deno" in globalThis)) return true;
  return Deno.permissions.querySync({ name: "sys", kind: "systemMemoryInfo" }).state === "granted";
}

function oldGenerationBytes(): number {
  try {
    return getHeapSpaceStatistics()
      .filter(({ space_name }) => !space_name.startsWith("new_"))
      .reduce((sum, { space_used_size }) => sum + space_used_size, 0);
  } catch {
    // Deno before 2.7 tells only of the whole heap.
    return getHeapStatistics().used_heap_size;
  }
}

function shareOf({ bytes, ceiling }: Use): number {
  return bytes / ceiling;
}

function describe(level: number, { ceiling, name, remedy }: Use): string {
  if (level < WARNING) return "There is enough memory again";
  const used = `The monitor needs over ${Math.round(100 * LEVELS[level])}% of the ` +
    `${Math.round(ceiling / MEGABYTE)} MB that ${name} allows`;
  const effect = level === WARNING
    ? `At ${100 * LEVELS[REFUSING]}% it will refuse new events and watches`
    : "It refuses new events and watches";
  return `${used}. ${effect}. ${remedy}. ${HOLD_LESS}`;
}
