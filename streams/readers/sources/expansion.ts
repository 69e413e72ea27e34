import type { InputContext } from "../parsing/input_context.ts";

const MIB = 1 << 20;

/** A zip may expand to 200 times its size, and always to 256 MiB. */
export function mostUnpacked(zipBytes: number): number {
  return Math.max(256 * MIB, 200 * zipBytes);
}

/** A size as messages give it. */
export function inMebibytes(bytes: number): string {
  return `${(Math.floor(10 * bytes / MIB) / 10).toLocaleString("en-US")} MiB`;
}

/** Stops a read whose archive expands beyond a limit, as one made to waste time would. */
export class Expansion {
  readonly #most: number;
  #bytes = 0;

  constructor(private readonly context: InputContext, most: number = Infinity) {
    this.#most = Math.min(most, context.options.mostExpandedBytes ?? Infinity);
  }

  add(bytes: number): void {
    if ((this.#bytes += bytes) <= this.#most) return;
    const problem = `the archive expands to more than the limit of ${inMebibytes(this.#most)}`;
    throw this.context.error(`${problem}; if you trust it, unpack it and read its files`);
  }
}
