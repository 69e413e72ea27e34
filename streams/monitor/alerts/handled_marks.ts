import { show } from "../../../lib/edge.ts";
import { MonitorError } from "../contract/monitor_error.ts";
import { HANDLED } from "../contract/records.ts";
import type { StoredRecord } from "../contract/store.ts";
import type { AlertRecord } from "./alert_record.ts";

/**
 * Which alerts someone has dealt with. A mark is a record of its own, so that it cannot overwrite
 * another node's note of a delivery. It holds its alert's `order`, so an alert that is dropped and
 * raised again is open again.
 */
export class HandledMarks {
  readonly #orders = new Map<string, unknown>();

  constructor(private readonly records: ReadonlyMap<string, AlertRecord>) {}

  /** Takes the store's report of a mark. */
  heard(id: string, order: unknown): void {
    if (order === undefined) this.#orders.delete(id);
    else this.#orders.set(id, order);
  }

  covers({ alert, order }: AlertRecord): boolean {
    return alert !== undefined && this.#orders.get(alert.id) === order;
  }

  /** The writes that mark an alert or unmark it. There are none if it is so already. */
  writesFor(id: string, isHandled: boolean): StoredRecord[] {
    const record = this.records.get(id);
    if (record?.alert === undefined) {
      throw new MonitorError("not-found", `There is no alert ${show(id)}; check the id`);
    }
    if (this.covers(record) === isHandled) return [];
    return [{ kind: HANDLED, key: id, value: isHandled ? record.order : undefined }];
  }

  /** The writes that remove the marks whose alerts have gone. */
  leftovers(): StoredRecord[] {
    return [...this.#orders.keys()]
      .filter((id) => this.records.get(id)?.alert === undefined)
      .map((key) => ({ kind: HANDLED, key, value: undefined }));
  }
}
