import { bisect } from "../../../lib/collections/arrays.ts";
import { groupOf } from "../alert_rules/ids.ts";
import { needs } from "../contract/monitor_error.ts";
import { cursorAt, limitOf, readCursor } from "../contract/paging.ts";
import type { AlertList, AlertListOptions } from "../contract/alert.ts";
import type { AlertRecord } from "./alert_record.ts";
import type { HandledMarks } from "./handled_marks.ts";
import type { Outbox } from "./outbox.ts";

/** A page of the stored alerts. */
export function readAlerts(
  newestFirst: readonly AlertRecord[],
  { outboxes, marks }: { outboxes: readonly Outbox[]; marks: HandledMarks },
  options: AlertListOptions,
): AlertList {
  const [limit, cursor] = [limitOf(options), readCursor(options)];
  const { handled } = options;
  if (handled !== undefined && typeof handled !== "boolean") {
    throw needs('"handled"', "true or false", handled);
  }
  const all = newestFirst.filter(({ watch }) => (options.watch ?? watch) === watch);
  const open = all.filter((record) => !marks.covers(record));
  const listed = handled === undefined ? all : all.filter((one) => marks.covers(one) === handled);
  const openByWatch = Map.groupBy(open, ({ watch }) => watch).entries()
    .map(([watch, { length }]) => [watch, length]);
  const first = cursor === undefined ? 0 : bisect(0, listed.length, (i) => {
    const { order, alert } = listed[i];
    return order < cursor.position || (order === cursor.position && alert!.id >= cursor.vertex);
  });
  const next = listed.at(first + limit);
  const unsent = outboxes.map(({ name, isFailing }) => [name, isFailing ? "retrying" : "waiting"]);
  return {
    count: listed.length,
    open: open.length,
    openByWatch: Object.fromEntries(openByWatch),
    alerts: listed.slice(first, first + limit).map((record) => ({
      ...structuredClone(record.alert!),
      ...record.alert!.tag !== undefined && { group: groupOf(record.alert!) },
      handled: marks.covers(record),
      delivery: Object.fromEntries([...unsent, ...record.sent.map((name) => [name, "sent"])]),
    })),
    next: next === undefined ? null : cursorAt(next.order, next.alert!.id),
  };
}
