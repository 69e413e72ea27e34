import { createHash } from "node:crypto";
import { resolve } from "node:path";
import type { Monitor } from "../../monitor/monitor.ts";
import { MonitorError } from "../../monitor/contract/monitor_error.ts";
import type { Place, Places } from "../../readers/sources/place.ts";

/** A place that differs from the saved one only in its time is saved this many seconds later. */
const REFRESH_SECONDS = 60;

/** Keeps the places of followed files in a monitor's store, never ahead of their events. */
export class StoredPlaces implements Places {
  readonly #monitor: Monitor;
  readonly #inputs: ReadonlySet<string>;
  readonly #shard: string;
  readonly #saved = new Map<string, Place>();
  /** For each file, the earliest place whose events are not all stored yet. */
  readonly #waiting = new Map<string, { place: Place; edges: number }>();
  #storedEdges = 0;
  #saving = Promise.resolve();

  /** Nodes on several machines may each follow a file of one path, so each shard has its own. */
  constructor(
    monitor: Monitor,
    { files, shard = "" }: { files: readonly string[]; shard?: string },
  ) {
    this.#monitor = monitor;
    this.#inputs = new Set(files.map((file) => resolve(file)));
    this.#shard = shard;
  }

  /** Resolves when the places that could be saved so far are. */
  get saved(): Promise<void> {
    return this.#saving;
  }

  async recall(path: string): Promise<Place | undefined> {
    return await this.#monitor.place(this.#keyOf(path)) as Place | undefined;
  }

  note(path: string, place: Place, edges: number): void {
    if (this.#waiting.has(path) || isAlike(place, this.#saved.get(path))) return;
    this.#waiting.set(path, { place, edges });
    this.stored(this.#storedEdges);
  }

  isInput(path: string): boolean {
    return this.#inputs.has(resolve(path));
  }

  /** The read's first `edges` are in the store. */
  stored(edges: number): void {
    this.#storedEdges = edges;
    for (const [path, waiting] of this.#waiting) {
      if (waiting.edges > edges) continue;
      this.#waiting.delete(path);
      this.#saved.set(path, waiting.place);
      this.#saving = this.#saving.then(() => this.#save(path, waiting.place));
    }
  }

  async #save(path: string, place: Place): Promise<void> {
    try {
      await this.#monitor.savePlace(this.#keyOf(path), place);
    } catch (error) {
      if (!(error instanceof MonitorError)) throw error;
      // The monitor tells of its store's trouble. An older place only costs reading more again.
      this.#saved.delete(path);
    }
  }

  // A path can hold a person's name.
  #keyOf(path: string): string {
    return createHash("sha256").update(`${this.#shard}\n${resolve(path)}`).digest("hex");
  }
}

function isAlike(place: Place, saved: Place | undefined): boolean {
  if (saved === undefined || place.modified - saved.modified >= REFRESH_SECONDS) return false;
  return JSON.stringify({ ...place, modified: 0 }) === JSON.stringify({ ...saved, modified: 0 });
}
