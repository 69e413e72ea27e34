import { bisect } from "../../../lib/collections/arrays.ts";
import { groupOf } from "../alert_rules/ids.ts";
import { cursorAt, limitOf, readCursor } from "../contract/paging.ts";
import type { AlertList, AlertListOptions } from "../contract/alert.ts";
import type { AlertRecord } from "./alert_record.ts";
import type { Outbox } from "./outbox.ts";

/** A page of the stored alerts. */
export function readAlerts(
  newestFirst: readonly AlertRecord[],
  outboxes: readonly Outbox[],
  options: AlertListOptions,
): AlertList {
  const [limit, cursor] = [limitOf(options), readCursor(options)];
  const listed = newestFirst.filter(({ watch }) => (options.watch ?? watch) === watch);
  const first = cursor === undefined ? 0 : bisect(0, listed.length, (i) => {
    const { order, alert } = listed[i];
    return order < cursor.position || (order === cursor.position && alert!.id >= cursor.vertex);
  });
  const next = listed.at(first + limit);
  const unsent = outboxes.map(({ name, isFailing }) => [name, isFailing ? "retrying" : "waiting"]);
  return {
    count: listed.length,
    alerts: listed.slice(first, first + limit).map(({ alert, sent }) => ({
      ...structuredClone(alert!),
      ...alert!.tag !== undefined && { group: groupOf(alert!) },
      delivery: Object.fromEntries([...unsent, ...sent.map((name) => [name, "sent"])]),
    })),
    next: next === undefined ? null : cursorAt(next.order, next.alert!.id),
  };
}
