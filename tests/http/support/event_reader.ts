import type { Change, Snapshot } from "../../../mod.ts";

/** One server-sent event. */
export interface SentEvent {
  readonly event: string;
  readonly id?: string;
  readonly data: Snapshot & Change;
}

/** Reads server-sent events, no further than it is asked to. */
export class EventReader {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>;
  readonly #decoder = new TextDecoder();
  #text = "";

  constructor(response: Response) {
    this.#reader = response.body!.getReader();
  }

  /** The next event or comment as it was sent, or nothing at the end. */
  async frame(): Promise<string | undefined> {
    while (!this.#text.includes("\n\n")) {
      const { done, value } = await this.#reader.read();
      if (done) return undefined;
      this.#text += this.#decoder.decode(value, { stream: true });
    }
    const [frame] = this.#text.split("\n\n", 1);
    this.#text = this.#text.slice(frame.length + 2);
    return frame;
  }

  /** The next event, which must come. */
  async next(): Promise<SentEvent> {
    const frame = await this.frame();
    if (frame === undefined) throw new Error("The stream has ended");
    if (frame.startsWith(":")) return this.next();
    const fields = frame.split("\n").map((line) => /^(\w+): (.*)$/s.exec(line)!.slice(1));
    const { event, id, data } = Object.fromEntries(fields);
    return { event, id, data: JSON.parse(data) };
  }

  /** Leaves. */
  cancel(): Promise<void> {
    return this.#reader.cancel();
  }
}
