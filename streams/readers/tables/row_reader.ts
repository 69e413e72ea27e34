import { show } from "../../../lib/edge.ts";
import { type DateOrder, openOrderProblem, orderShownBy } from "../../values/dates.ts";
import { isPlaceholder } from "../../values/identity.ts";
import { InputError } from "../../values/input_error.ts";
import { type NormalMessage, normalMessage } from "../../values/message.ts";
import { detached } from "../../values/recent_map.ts";
import { phrase } from "../../values/wording.ts";
import { leaveCells } from "./left_cells.ts";
import type { InputContext } from "../parsing/input_context.ts";
import { MAX_UNDATED_ROWS } from "../parsing/limits.ts";
import { columnName } from "./column_wording.ts";
import type { ColumnLayout } from "./columns.ts";
import { isReleased, outcomeIn } from "./outcomes.ts";
import { type Cell, textAt } from "./row_cells.ts";
import { type PlacedRow, RowDirections } from "./row_directions.ts";
import { PLACEHOLDER_REASON, RowParties } from "./row_parties.ts";
import { RowTags } from "./row_tags.ts";
import { RowTimes, type WrittenTimes } from "./row_times.ts";
import { draftIn, failureIn } from "../../values/status.ts";
import { MESSAGE_ID_KEYS } from "./column_names.ts";
import type { TableRules } from "./table_rules.ts";

/** A row whose names are understood and whose times are still text. */
interface UnderstoodRow {
  readonly message: NormalMessage;
  readonly times: WrittenTimes;
  /** Whether rows with its id and recipient are one delivery. */
  readonly once: boolean;
  readonly isPlainId: boolean;
  readonly line: number;
}

/** Turns rows into edges, in order. Rows wait while their day cannot be told from their month. */
export class RowReader {
  readonly times: RowTimes;
  readonly parties: RowParties;
  readonly tags: RowTags;
  readonly #directions: RowDirections;
  #waiting: UnderstoodRow[] = [];

  constructor(readonly context: InputContext, private readonly rules: TableRules) {
    this.times = new RowTimes(context, rules);
    this.parties = new RowParties(context);
    this.#directions = new RowDirections(
      context,
      (row) => this.#read(row),
    );
    this.tags = new RowTags(context.tags);
  }

  /** Whether every row so far has been emitted. */
  get idle(): boolean {
    return this.#waiting.length === 0 && this.#directions.idle;
  }

  /** Emits the row's edges, or refuses it. A record's tags come from its own `values`. */
  read(
    cells: readonly Cell[],
    layout: ColumnLayout,
    line: number,
    values: readonly unknown[] = cells,
  ): void {
    const row = { cells, layout, line, values };
    if (layout.directions.length === 0 && this.#directions.idle) this.#read(row);
    else this.#directions.add(row);
  }

  #read({ cells, layout, line, values }: PlacedRow): void {
    let row;
    try {
      if (layout.mail >= 0) return this.rules.readMail?.(textAt(cells, layout.mail), this.context);
      row = this.#understand(cells, layout, line);
    } catch (error) {
      return this.context.rejectFor(error, line);
    }
    if (row === undefined) return;
    const tags = this.tags.of(values, layout);
    if (tags) row = { ...row, message: { ...row.message, tags: this.context.keepTags(tags) } };
    const shown = this.times.orderShownIn(row.times);
    if (shown !== undefined && shown !== "open") this.#settle(shown, line);
    if (shown !== "open" && this.idle) return this.#emit(row);

    const { message } = row;
    const [from, time, arrival] = [message.from, row.times.time, row.times.arrival].map(detached);
    const [to, id] = [message.to.map(detached), message.id && detached(message.id)];
    const times = { ...row.times, time, arrival };
    this.#waiting.push({ ...row, message: { ...message, from, to, id }, times });
    if (this.#waiting.length > MAX_UNDATED_ROWS) this.end();
  }

  /** Tells the user that rows are waiting. A followed file may never settle it, so that stops. */
  quiet(): void {
    if (this.context.options.follow) return this.end();
    if (this.#waiting.length === 0) return;
    const problem = openOrderProblem(this.#waiting[0].times.time);
    this.context.notice(phrase`waiting for a row that settles the dates: ${problem}`, "waiting");
  }

  /** Throws if rows are still waiting. */
  end(): void {
    this.#directions.decide();
    if (this.idle) return;
    const [{ times: { time, arrival }, line }] = this.#waiting;
    const date = orderShownBy(time) === "open" ? time : arrival;
    throw this.context.error(openOrderProblem(date), line);
  }

  /** Why a row is no delivery, unless the user keeps such rows. */
  refusal(
    cells: readonly Cell[],
    layout: ColumnLayout,
  ): string | undefined {
    const { preset, keys, statuses, draft } = layout;
    const { keepUndelivered } = this.context.options;
    const refusal = preset?.refusal?.((key) => textAt(cells, keys.indexOf(key)));
    if (keepUndelivered) {
      const isStep = refusal !== undefined && preset?.hasRowPerStep && !failureIn(refusal);
      return isStep ? refusal : undefined;
    }
    let reason = refusal ?? (draft < 0 ? undefined : draftIn(String(cells[draft])));
    for (const index of statuses) reason ??= failureIn(String(cells[index]));
    reason ??= outcomeIn(cells, layout);
    return reason !== undefined && isReleased(cells, layout) ? undefined : reason;
  }

  /** Whether a table's ids are to be marked as ones that may be mere row numbers. */
  hasPlainIds({ preset, keys, id }: ColumnLayout): boolean {
    return this.context.options.marksPlainIds === true && !preset &&
      !MESSAGE_ID_KEYS.includes(keys[id]);
  }

  #settle(order: DateOrder, line: number): void {
    this.times.order = order;
    const first = order === "dmy" ? "day" : "month";
    this.context.notice(`reading dates ${first} first, as line ${line} shows`, "order");
    for (const row of this.#waiting.splice(0)) this.#emit(row);
  }

  #understand(
    cells: readonly Cell[],
    layout: ColumnLayout,
    line: number,
  ): UnderstoodRow | undefined {
    const { context, parties } = this;
    const { preset } = layout;
    const refusal = this.refusal(cells, layout);
    if (refusal !== undefined) return void context.skip(refusal);

    const message = normalMessage(parties.writtenIn(cells, layout), parties);
    const { from, to } = message;
    const lostSender = parties.amongContacts && isPlaceholder(from);
    if (lostSender || (preset && (from === "" || from === "<>"))) {
      return void context.skip("without a sender");
    }
    if (parties.placeholders > 0) context.drop(PLACEHOLDER_REASON, parties.placeholders);
    if (to.length === 0 && (preset || parties.placeholders > 0 || parties.listsNobody)) {
      return void context.skip("delivered to nobody");
    }
    if (from === "") throw absent("sender", cells, columnName(layout, layout.from));
    if (to.length === 0) throw absent("recipient", cells, columnName(layout, layout.to[0]));
    const times = this.times.writtenIn(cells, layout);
    if (times.time === "") {
      if (preset) return void context.skip("without a date");
      throw absent("time", cells, columnName(layout, layout.time));
    }
    // A vendor's columns are known, and those that are left out are left on purpose.
    if (context.sample.hasRoom && !preset) leaveCells(context.sample, { cells, layout, message });
    const isPlainId = this.hasPlainIds(layout);
    return { message, times, once: preset !== undefined, isPlainId, line };
  }

  #emit({ message, times, once, isPlainId, line }: UnderstoodRow): void {
    try {
      const { time, arrival } = this.times.seconds(times);
      this.context.emit({ time, arrival, isPlainId, ...message }, once ? message.id : undefined);
    } catch (error) {
      this.context.rejectFor(error, line);
    }
  }
}

function absent(what: string, cells: readonly Cell[], column: string): InputError {
  return new InputError(
    `the row ${show(cells.join(","))} has no ${what} in ${column}; fill it in`,
  );
}
