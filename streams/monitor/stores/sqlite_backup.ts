import { clearTimeout, setTimeout } from "node:timers";
import { MonitorError } from "../contract/monitor_error.ts";
import { nextTurn } from "../resources/pacing.ts";
import type { DatabaseFile } from "./sqlite_file.ts";
import type { Backup } from "../contract/store.ts";

// The write-ahead log grows for as long as a backup lasts, so a reader may not stall for ever.
const STALL_SECONDS = 60;

/** Streams a database's own file, which is frozen meanwhile. So it needs no room for a copy. */
export class RunningBackup implements Backup {
  readonly size: number;
  readonly bytes: ReadableStream<Uint8Array>;
  isOver = false;
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #stall: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly file: DatabaseFile) {
    const { size, pieces } = file.freeze();
    let left = this.size = size;
    this.bytes = new ReadableStream({
      start: (controller) => void (this.#controller = controller),
      pull: async (controller) => {
        this.#watchForStall();
        await nextTurn();
        if (this.isOver) return;
        try {
          const piece = pieces.next().value!;
          controller.enqueue(piece);
          left -= piece.length;
        } catch (error) {
          return this.abort(`the database cannot be read (${(error as Error).message})`);
        }
        if (left > 0) return;
        this.#end();
        controller.close();
      },
      cancel: () => this.#end(),
    });
  }

  /** Fails the stream, unless it is over. */
  abort(reason: string): void {
    if (this.isOver) return;
    this.#end();
    const message = `The backup is incomplete, because ${reason}; take another`;
    this.#controller.error(new MonitorError("unavailable", message));
  }

  #watchForStall(): void {
    clearTimeout(this.#stall);
    const reason = `its reader stalled for ${STALL_SECONDS} s`;
    this.#stall = setTimeout(() => this.abort(reason), STALL_SECONDS * 1000).unref();
  }

  #end(): void {
    clearTimeout(this.#stall);
    if (!this.isOver) this.file.thaw();
    this.isOver = true;
  }
}
