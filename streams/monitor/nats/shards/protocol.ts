import type { Refusal } from "../../contract/monitor_error.ts";
import type { Question } from "../../questions/questions.ts";
import type { Names } from "../names.ts";
import { hasOnly } from "../store/format.ts";
import type { Shard } from "./shard.ts";

// A call is a run of NATS requests. The first goes to any node of the owning shard, and each reply
// holds the next bytes of a list of frames, one JSON line each. A reply that is not the last says
// in a header where to ask for more. So a caller is never sent more than it reads, and each side
// notices when the other is gone.

/** What one node asks of another. */
export type Call =
  | { readonly method: "ask" | "ask-2"; readonly question: Question }
  | { readonly method: "updates"; readonly id: string; readonly lastId?: string }
  | { readonly method: "changes"; readonly id?: string }
  // Answers `true` once the shard's alerts are stored, or `false` if another node raises them.
  | { readonly method: "store-alerts" };

/** What an owner of any version says to a method that it lacks. */
export const UNKNOWN_CALL = "The watch's owner does not know this call; upgrade it";

// An owner of format 1 knows only these. It would ignore any other field, and answer wrongly.
const KINDS_OF_FORMAT_1 = ["snapshot", "vertex", "outline"];
const FIELDS_OF_FORMAT_1 = ["asOf", "since", "until", "vertex", "search", "limit", "cursor"];
// Such an owner ignores these fields too, but then merely waits for the exact answer.
const HARMLESS = ["wait"];

/** The call for a question. An owner of format 1 refuses `ask-2`, which is for all it cannot do. */
export function callFor(question: Question): Call {
  const { kind, query } = question;
  const isOld = KINDS_OF_FORMAT_1.includes(kind) &&
    hasOnly([...FIELDS_OF_FORMAT_1, ...HARMLESS], query) &&
    hasOnly(["id", "kind", "query"], question);
  return { method: isOld ? "ask" : "ask-2", question };
}

/** A value, or the failure that ends a call. Without a `code` it is no `MonitorError`. */
export type CallFrame<Value = unknown> =
  | { readonly value: Value }
  | { readonly error: string; readonly code?: Refusal };

/** The header with the subject on which to ask for more. */
export const MORE = "Lightcone-More";

/** The header of a reply that says the owner has dropped the call. */
export const DROPPED = "Lightcone-Dropped";

/** The body of a request that ends a call early. */
export const HANG_UP = "hang up";

/** How long an owner with nothing to say holds a request, in milliseconds. */
export const HOLD_MS = 1000;

/** After this many milliseconds of silence, either side gives the other up. */
export const SILENCE_MS = 5000;

/** The subject of a shard's owners. Nodes that count the shards differently never share one. */
export function subjectOf({ nodes }: Names, { index, count }: Shard): string {
  return `${nodes}.shard.${count}.${index}`;
}
