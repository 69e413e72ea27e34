import { createHash } from "node:crypto";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

/** A digest of each file in a folder, by name. */
export function digests(folder: string): Record<string, string> {
  const digest = (name: string) =>
    createHash("sha256").update(Deno.readFileSync(join(folder, name))).digest("hex");
  return Object.fromEntries([...Deno.readDirSync(folder)].map(({ name }) => [name, digest(name)]));
}

/** The rows of a query on a database that nothing has open. */
export function query(path: string, sql: string): unknown[][] {
  const db = new DatabaseSync(path);
  try {
    return db.prepare(sql).all().map(Object.values);
  } finally {
    db.close();
  }
}
