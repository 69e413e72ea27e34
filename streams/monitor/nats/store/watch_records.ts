import { Buffer } from "node:buffer";
import { resolveRules } from "../../../../lib/rules.ts";
import type { JsMsg } from "../../../deps/nats_jetstream.ts";
import type { StoredWatch } from "../../stores/store.ts";
import { fieldsOf, FORMAT, toBytes } from "./format.ts";

/** The bucket's key for a watch. Keys allow fewer characters than ids do. */
export function keyOf(id: string): string {
  return Buffer.from(id).toString("base64url");
}

/** The bucket's value for a watch. */
export function watchMessage(watch: StoredWatch): Uint8Array {
  return toBytes({ format: FORMAT, watch });
}

/** What a message of the bucket says. A deleted key, like a malformed value, holds no watch. */
export function readWatch(message: JsMsg): { id: string; watch: StoredWatch | undefined } {
  const key = message.subject.split(".").slice(2).join(".");
  const id = Buffer.from(key, "base64url").toString();
  if (keyOf(id) !== key) return { id: "", watch: undefined };
  const watch = fieldsOf(message)?.watch as StoredWatch;
  return { id, watch: isSound(watch) ? watch : undefined };
}

function isSound(watch: StoredWatch): boolean {
  try {
    resolveRules(watch.sources, watch);
  } catch {
    return false;
  }
  return Array.isArray(watch.sources) && Array.isArray(watch.blocked) &&
    Number.isFinite(watch.horizon ?? 0);
}
