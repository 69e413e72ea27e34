import type { GraphBuilder } from "../../../../lib/graph/graph_builder.ts";
import { unlessRefused } from "../../../values/input_error.ts";
import { detached } from "../../../values/recent_map.ts";
import { isOwnAbbreviation, zoneNamed } from "../../../values/time_zone.ts";
import { MAX_NAME, MAX_RECORD } from "../../parsing/limits.ts";
import { type ColumnLayout, edgeColumns } from "../columns.ts";
import { PLACEHOLDER_REASON } from "../row_parties.ts";
import type { RowReader } from "../row_reader.ts";
import { draftIn, failureIn } from "../../../values/status.ts";
import { BLOCK_CELLS, type CellFinder, KINDS } from "./cell_block.ts";
import { DigitTimes } from "./digit_times.ts";
import { EdgeRelay } from "./edge_relay.ts";
import { FoundRows } from "./found_rows.ts";
import { ScannedIds } from "./scanned_ids.ts";
import { ScannedNames } from "./scanned_names.ts";
import { ScannedStatuses } from "./scanned_statuses.ts";

const { TEXT_LIST, JSON_LIST, JSON_FLAG } = KINDS;

/** Stands for a status that is neither text nor a flag. */
const ODD_STATUS = "";

/** A table whose header has been read. */
export interface ScannedTable {
  readonly finder: CellFinder;
  readonly layout: ColumnLayout;
}

/**
 * Reads a table's rows straight from bytes into a graph, a block at a time and within a block a
 * column at a time. It gives exactly what `RowReader` would, and stops before any row that is odd,
 * so every error and nearly every notice is still the parser's.
 */
export class RowScanner {
  /** The lines that the last scan has read. */
  lines = 0;
  readonly #names: ScannedNames;
  readonly #block = new FoundRows();
  readonly #digitTimes = new DigitTimes();
  readonly #ids = new ScannedIds();
  readonly #statuses = new ScannedStatuses(failureIn);
  readonly #drafts = new ScannedStatuses(draftIn);
  /** Each cell's vertex. */
  readonly #vertices = new Int32Array(BLOCK_CELLS);
  /** Each row's time, and below its arrival. */
  readonly #times = new Float64Array(BLOCK_CELLS);
  readonly #arrivals = new Float64Array(BLOCK_CELLS);
  /** The work on rows after an odd one is wasted, so blocks start small and double. */
  #blockRows = 1;

  constructor(private readonly rows: RowReader, private readonly graph: GraphBuilder) {
    this.#names = new ScannedNames(rows, graph.vertices);
  }

  /** Reads whole rows from `start`, and gives the place of the first that it has left. */
  scan(bytes: Uint8Array, start: number, table: ScannedTable): number {
    const { finder, layout } = table;
    const block = this.#block;
    this.lines = 0;
    if (!this.#canScan(table) || bytes.length > MAX_RECORD) return start;
    if (this.graph instanceof EdgeRelay) this.graph.idsArePlain = this.rows.hasPlainIds(layout);
    const end = bytes.lastIndexOf(finder.lastByte) + 1;
    while (start < end) {
      const most = Math.min(this.#blockRows, Math.floor(BLOCK_CELLS / finder.width));
      block.fill(finder, bytes, { start, end, most });
      const taken = block.rows === 0 ? 0 : this.#addBlock(layout, finder.width);
      if (taken > 0) {
        start = block.rowEnds[taken - 1];
        this.lines += block.lines[taken - 1];
      }
      this.#blockRows = taken === most ? 2 * most : taken < block.rows ? taken + 1 : most;
      if (taken < most) break;
    }
    return start;
  }

  #canScan({ finder: { width }, layout }: ScannedTable): boolean {
    const { context, idle, tags } = this.rows;
    const { outcomes, directions, release, timeZone, arrivalZone } = layout;
    if (outcomes.length > 0 || directions.length > 0 || release >= 0) return false;
    const { timezone } = context.options;
    if ([timeZone, arrivalZone].some((zone) => zone && isOwnAbbreviation(zone, timezone))) {
      return false;
    }
    // A vendor's rows depend on each other, and the first rows may call for a notice.
    return idle && context.edges > 0 && !context.sample.hasRoom && layout.preset === undefined &&
      layout.mail < 0 &&
      !tags.areIn(layout) && width <= BLOCK_CELLS && Math.max(...edgeColumns(layout)) < width;
  }

  /** Adds the block's rows up to the first odd one, and counts them. */
  #addBlock(layout: ColumnLayout, width: number): number {
    const { from, to, copies, statuses, draft, id } = layout;
    const [block, graph, ids, vertices] = [this.#block, this.graph, this.#ids, this.#vertices];
    const names = this.#names;
    const recipients = [...to, ...copies];
    for (const column of [from, ...recipients]) {
      names.lookUp(block, { column, width }, vertices);
    }
    const times = this.#times;
    const arrivals = this.#readTimes(layout, width);
    if (id >= 0) ids.read(block, id, width);

    const [firstTo] = to;
    const { kinds, rows } = block;
    const isBare = recipients.length === 1 && statuses.length === 0 && draft < 0;
    const columns = { layout, width, recipients, arrivals };
    const spread = this.rows.context.sample.times;
    const sizeBefore = graph.size;
    let row = 0;
    for (let cell = 0; row < rows; row++, cell += width) {
      // Most rows have one recipient, plain times and a plain id, and need only their two vertices.
      if (isBare && arrivals[row] >= times[row] && (id < 0 || ids.has(row))) {
        let sender = vertices[cell + from];
        let recipient = vertices[cell + firstTo];
        if (
          (sender | recipient) < 0 && names.areIntegers(kinds[cell + from], kinds[cell + firstTo])
        ) {
          if (sender < 0) sender = names.addInteger(kinds[cell + from]);
          if (recipient < 0) recipient = names.addInteger(kinds[cell + firstTo]);
        }
        if ((sender | recipient) >= 0) {
          if (id >= 0) ids.giveTo(graph, row);
          graph.addIndexed(sender, recipient, times[row], arrivals[row]);
          spread.add(times[row]);
          continue;
        }
      }
      if (!this.#addRow(row, columns)) break;
    }
    this.rows.context.count(graph.size - sizeBefore);
    return row;
  }

  /** Reads the times that digits alone tell, and gives the arrivals. The others are NaN. */
  #readTimes(layout: ColumnLayout, width: number): Float64Array {
    const { time, clock, zone, arrival, duration, timeZone, arrivalZone } = layout;
    const { times, context: { options } } = this.rows;
    if (Math.max(zone, duration) >= 0) return this.#times.fill(NaN, 0, this.#block.rows);
    const rules = { width, unit: times.plainUnit(layout), order: times.order };
    const read = (column: number, clock: number, name: string | undefined, into: Float64Array) => {
      const zone = name === undefined ? undefined : zoneNamed(name);
      this.#digitTimes.read(this.#block, { ...rules, column, clock, zone }, into);
    };
    read(time, clock, timeZone ?? options.timezone, this.#times);
    if (arrival < 0) return this.#times;
    read(arrival, -1, arrivalZone ?? options.timezone, this.#arrivals);
    return this.#arrivals;
  }

  /** Adds any row that is not odd, in the order of `RowReader`'s steps. */
  #addRow(
    row: number,
    { layout, width, recipients, arrivals }: {
      layout: ColumnLayout;
      width: number;
      recipients: readonly number[];
      arrivals: Float64Array;
    },
  ): boolean {
    const names = this.#names;
    const { context } = this.rows;
    const first = row * width;
    const refusal = context.options.keepUndelivered ? undefined : this.#refusal(layout, first);
    if (refusal === ODD_STATUS) return false;
    if (refusal !== undefined) {
      context.skip(refusal);
      return true;
    }

    names.count = names.placeholders = 0;
    if (!this.#gather(first + layout.from, false)) return false;
    for (const column of recipients) if (!this.#gather(first + column, true)) return false;
    if (names.count < 2) return false;
    const hasPlainId = layout.id >= 0 && this.#ids.has(row);
    const otherId = layout.id < 0 || hasPlainId ? "" : this.#idIn(first + layout.id);
    if (otherId === undefined) return false;
    let time = this.#times[row];
    let arrival = arrivals[row];
    if (!(arrival >= time)) {
      const written = this.#writtenTimes(layout, first);
      if (written === undefined) return false;
      ({ time, arrival } = written);
    }

    if (names.placeholders > 0) context.drop(PLACEHOLDER_REASON, names.placeholders);
    context.sample.times.add(time);
    const { gathered, count } = names;
    for (let i = 0; i < count; i++) gathered[i] = names.vertexOf(gathered[i]);
    for (let i = 1; i < count; i++) {
      if (gathered.indexOf(gathered[i], 1) < i) continue;
      if (hasPlainId) this.#ids.giveTo(this.graph, row);
      else if (otherId !== "") this.graph.setNextId(otherId);
      this.graph.addIndexed(gathered[0], gathered[i], time, arrival);
    }
    return true;
  }

  /** An id that has spaces, escapes or the like; nothing if it is odd. */
  #idIn(cell: number): string | undefined {
    if (this.#block.kinds[cell] < TEXT_LIST) return undefined;
    const id = this.#block.cellText(cell).trim();
    return id.length > MAX_NAME ? undefined : detached(id);
  }

  #gather(cell: number, isList: boolean): boolean {
    const vertex = this.#vertices[cell];
    return vertex >= 0 ? this.#names.push(vertex) : this.#names.gather(this.#block, cell, isList);
  }

  #refusal({ statuses, draft }: ColumnLayout, first: number): string | undefined {
    const block = this.#block;
    for (let i = draft < 0 ? 0 : -1; i < statuses.length; i++) {
      const cell = first + (i < 0 ? draft : statuses[i]);
      if (block.kinds[cell] < TEXT_LIST && block.kinds[cell] !== JSON_FLAG) return ODD_STATUS;
      const reason = (i < 0 ? this.#drafts : this.#statuses).refusal(block, cell);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }

  /** A row's times by the parser's own rules; nothing if they are bad, or must wait. */
  #writtenTimes(
    layout: ColumnLayout,
    first: number,
  ): { time: number; arrival: number } | undefined {
    const { times } = this.rows;
    const cells: string[] = [];
    for (
      const column of [layout.time, layout.clock, layout.zone, layout.arrival, layout.duration]
    ) {
      if (column < 0) continue;
      if (this.#block.kinds[first + column] <= JSON_LIST) return undefined;
      cells[column] = this.#block.cellText(first + column);
    }
    return unlessRefused(() => {
      const written = times.writtenIn(cells, layout);
      return written.time === "" || times.orderShownIn(written)
        ? undefined
        : times.seconds(written);
    });
  }
}
