import { setTimeout as sleep } from "node:timers/promises";
import { tableRules } from "../../readers/formats/recognise.ts";
import type { InputContext } from "../../readers/parsing/input_context.ts";
import type { RemoteStep } from "../../readers/parsing/remote_input.ts";
import { RecordReader } from "../../readers/tables/records.ts";
import { InputError } from "../../values/input_error.ts";
import { Graph, type Row } from "./graph.ts";
import type { Tenant } from "./tenant.ts";
import { DAY, HOUR, rowsIn, timeOf } from "./windows.ts";

/** Each look goes back this far before the last, for rows that came late or have changed. */
const OVERLAP = HOUR;
/** Graph keeps 90 days. The rest is for the time that a request may wait. */
const KEPT = 90 * DAY - HOUR;
/** Rows of these statuses may yet be delivered, for as long as a quarantine can keep them. */
const UNSETTLED = ["gettingStatus", "pending", "quarantined"];
const LONGEST_UNSETTLED = 30 * DAY;
const LOOKS_BETWEEN_RECHECKS = 30;

/** A checkpoint. It counts the unsettled rows, since to list them would name people. */
export interface Place {
  /** The end of the last window that was read. */
  readonly until: number;
  /** Each hour before the overlap that has unsettled rows, and how many. */
  readonly unsettled: readonly (readonly [hour: number, rows: number])[];
}

/** Reads each row of a trace when it is new, and again when its status has changed. */
export class TraceReader {
  readonly #records: RecordReader;
  /** The rows of the overlap as they were last seen. */
  readonly #recent = new Map<string, { time: number; status?: string }>();
  #unsettled = new Map<number, number>();
  /** Where the overlap begins. */
  #from = NaN;

  constructor(private readonly tenant: Tenant, private readonly context: InputContext) {
    this.#records = new RecordReader(context, tableRules({ format: "microsoft365" }));
  }

  async *steps(place: Place | undefined, signal: AbortSignal): AsyncGenerator<RemoteStep> {
    const { tenant, context } = this;
    const graph = new Graph(tenant, signal);
    if (Number.isNaN(this.#from)) {
      this.#from = place ? place.until - OVERLAP : await graph.now() - Math.min(tenant.back, KEPT);
      this.#unsettled = new Map(place?.unsettled);
    }
    for (let looks = 0;; looks++) {
      const now = await graph.now();
      if (this.#from < now - KEPT - HOUR) {
        context.tell("was last read over 90 days ago, and Microsoft keeps no older mail", context);
      }
      this.#from = Math.floor(Math.max(this.#from, now - KEPT));
      if (looks % LOOKS_BETWEEN_RECHECKS === 0) yield* this.#recheck(graph, now);
      for await (const { to, rows } of rowsIn(graph, { from: this.#from, to: now })) {
        const news = rows.filter((row) => this.#isNews(row, to));
        this.#moveOverlap(to - OVERLAP);
        yield this.#read(news);
      }
      yield { isCaughtUp: true };
      if (!context.options.follow) return;
      await sleep(tenant.every * 1000, undefined, { signal });
    }
  }

  #isNews(row: Row, windowEnd: number): boolean {
    const [key, { status }] = [keyOf(row), row];
    const earlier = this.#recent.get(key);
    this.#recent.set(key, { time: timeOf(row) || windowEnd, status });
    return earlier === undefined || earlier.status !== status;
  }

  #moveOverlap(start: number): void {
    this.#from = Math.max(this.#from, start);
    for (const [key, { time, status }] of this.#recent) {
      if (time >= this.#from) continue;
      this.#recent.delete(key);
      if (isUnsettled(status)) addOne(this.#unsettled, hourOf(time));
    }
  }

  /** Asks for the unsettled rows before the overlap, and reads the hours again that lost some. */
  async *#recheck(graph: Graph, now: number): AsyncGenerator<RemoteStep> {
    const hours = this.#unsettled;
    for (const hour of hours.keys()) if (hour < now - LONGEST_UNSETTLED) hours.delete(hour);
    if (hours.size === 0) return;
    const found = new Map<string, number>();
    for (const status of UNSETTLED) {
      const window = { from: Math.min(...hours.keys()), to: this.#from };
      for await (const { rows } of rowsIn(graph, window, status)) this.#noteUnsettled(rows, found);
    }
    const counts = countsOf(found);
    for (const [hour, count] of [...hours]) {
      if (counts.get(hour) === count) continue;
      const left = new Map<string, number>();
      const window = { from: hour, to: Math.min(hour + HOUR, this.#from) };
      for await (const { rows } of rowsIn(graph, window)) {
        this.#noteUnsettled(rows, left);
        yield this.#read(rows.filter(({ status }) => status === "delivered"));
      }
      const remaining = countsOf(left).get(hour);
      if (remaining === undefined) hours.delete(hour);
      else hours.set(hour, remaining);
    }
  }

  #noteUnsettled(rows: readonly Row[], hoursByRow: Map<string, number>): void {
    for (const row of rows) {
      const time = timeOf(row);
      if (isUnsettled(row.status) && time < this.#from) hoursByRow.set(keyOf(row), hourOf(time));
    }
  }

  #read(rows: readonly Row[]): RemoteStep {
    const place: Place = { until: this.#from + OVERLAP, unsettled: [...this.#unsettled] };
    const skipped = rows.filter((row) => !this.#parse(row)).length;
    return { bytes: [new TextEncoder().encode(JSON.stringify(rows))], skipped, checkpoint: place };
  }

  /** Tells whether the row gave an edge. */
  #parse(row: Row): boolean {
    const { context, context: { edges } } = this;
    try {
      // Without an id, a row that is read again would be stored again.
      this.#records.read({ ...row, messageId: row.messageId || row.id }, 1);
      this.#records.quiet();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.skip("unreadable");
      context.options.onBadRow?.();
      context.notice("passing over a row that lacks a sender, a recipient or a time");
    }
    return context.edges > edges;
  }
}

function keyOf({ id, messageId, recipientAddress, receivedDateTime }: Row): string {
  return `${id ?? messageId} ${recipientAddress} ${receivedDateTime}`;
}

function isUnsettled(status = ""): boolean {
  return UNSETTLED.includes(status);
}

function hourOf(time: number): number {
  return Math.floor(time / HOUR) * HOUR;
}

function addOne(counts: Map<number, number>, hour: number): void {
  counts.set(hour, (counts.get(hour) ?? 0) + 1);
}

function countsOf(hoursByRow: Map<string, number>): Map<number, number> {
  const counts = new Map<number, number>();
  for (const hour of hoursByRow.values()) addOne(counts, hour);
  return counts;
}
