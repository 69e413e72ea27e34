import { keyOf } from "./column_names.ts";
import { type Fields, isObject } from "./preset.ts";
import type { Cell } from "./row_cells.ts";

/** The fields that name a party given as an object, the surest first. */
const NAME_KEYS = "emailaddress email address phonenumber phone number id username name date".split(
  " ",
);

/** A record's fields, and after them the nested ones that `paths` such as `sender.id` lead to. */
export function fieldsOf(
  record: Fields,
  paths: readonly string[],
): { names: string[]; values: unknown[] } {
  const names = Object.keys(record);
  const values = Object.values(record);
  for (const path of paths) {
    const value = path.split(".").reduce<unknown>(
      (at, key) => isObject(at) ? at[key] : undefined,
      record,
    );
    if (value === undefined) continue;
    names.push(path);
    values.push(value);
  }
  return { names, values };
}

/** A record's keys, and the paths to its nested fields, three deep. */
export function pathsIn(record: Fields, depth = 3): string[] {
  return Object.entries(record).flatMap(([key, value]) => {
    const isNested = depth > 1 && isObject(value) && !Array.isArray(value);
    return [key, ...isNested ? pathsIn(value, depth - 1).map((path) => `${key}.${path}`) : []];
  });
}

export function cellOf(value: unknown): Cell {
  if (typeof value === "boolean") return value;
  return Array.isArray(value) ? value.map((item) => textOf(item)) : textOf(value);
}

/** The text of a value. `{ email }` and `{ emailAddress: { address } }` stand for their address. */
function textOf(value: unknown, depth = 0): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  if (!isObject(value) || depth >= 2) return "";
  const keys = Object.keys(value).map(keyOf);
  const index = NAME_KEYS.map((key) => keys.indexOf(key)).find((at) => at >= 0);
  return index === undefined ? "" : textOf(Object.values(value)[index], depth + 1);
}
