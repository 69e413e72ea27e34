import { withoutValues } from "../../values/without_values.ts";
import type { Log, LogEntry } from "../../http/telemetry.ts";
import { formatNotices, notify } from "../output/terminal.ts";

export const LOG_FORMATS = ["text", "json"] as const;
export type LogFormat = typeof LOG_FORMATS[number];

const REPEAT_MS = 60_000;
// Messages hold no names, but they do hold numbers and ids of watches.
const MOST_KINDS_OF_ONE_EVENT = 20;

interface Repeats {
  readonly entry: LogEntry;
  count: number;
}

/**
 * The log of `serve`, on standard error. An entry is written at once the first time. Its repeats
 * are counted, and written as one line a minute later, so that a flood cannot fill a disk.
 */
export class ServeLog implements Log {
  readonly #repeatsByEvent = new Map<string, Map<string, Repeats>>();
  #writing: LogEntry | undefined;

  constructor(format: LogFormat) {
    if (format === "json") formatNotices((line) => asJson(this.#writing ?? entryOf(line)));
    Deno.unrefTimer(setInterval(() => this.flush(), REPEAT_MS));
  }

  write(entry: LogEntry): void {
    const { level, event, message } = entry;
    if (!this.#repeatsByEvent.has(event)) this.#repeatsByEvent.set(event, new Map());
    const kinds = this.#repeatsByEvent.get(event)!;
    const repeats = kinds.get(message) ?? kinds.get("");
    if (repeats !== undefined) return void repeats.count++;
    if (kinds.size < MOST_KINDS_OF_ONE_EVENT) {
      kinds.set(message, { entry, count: 0 });
      return this.#print(entry);
    }
    kinds.set("", { entry: { level, event, message: `Other entries of "${event}"` }, count: 1 });
  }

  failure(error: unknown): void {
    const text = error instanceof Error ? error.stack ?? error.message : String(error);
    const message = withoutValues(text).replace(/\s*\n\s*/g, " ");
    this.write({ level: "error", event: "failure", message });
  }

  /** Writes the counts of repeats, and forgets the entries that had none. */
  flush(): void {
    for (const kinds of this.#repeatsByEvent.values()) {
      for (const [key, repeats] of kinds) {
        const { entry, count } = repeats;
        if (count === 0 || key === "") kinds.delete(key);
        if (count === 0) continue;
        repeats.count = 0;
        const message = `${entry.message} (${count.toLocaleString("en-US")} more)`;
        this.#print({ ...entry, message, fields: { ...entry.fields, repeats: count } });
      }
    }
  }

  #print(entry: LogEntry): void {
    this.#writing = entry;
    notify(entry.level === "info" ? entry.message : `${entry.level}: ${entry.message}`);
    this.#writing = undefined;
  }
}

// Parts that `serve` shares with other commands write plain lines.
function entryOf(line: string): LogEntry {
  const [, level = "info", message] = /^(?:(warning|error): )?(.*)$/s.exec(line)!;
  return { level: level as LogEntry["level"], event: "notice", message };
}

function asJson({ level, event, message, fields }: LogEntry): string {
  return JSON.stringify({ time: new Date().toISOString(), level, event, message, ...fields });
}
