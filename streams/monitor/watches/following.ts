import { concatWith, defer, type Observable, of } from "../../deps/rxjs.ts";
import type { Update } from "../contract/answers.ts";
import { updatesOf } from "./updates.ts";
import type { WatchSet } from "./watch_set.ts";

/** The updates of the watch with an id, and of each that replaces it, until there is none. */
export function following(tracked: WatchSet, id: string, lastId?: string): Observable<Update> {
  const watch = tracked.get(id);
  if (watch === undefined) return tracked.isClosed ? of() : of({ event: "removed", data: { id } });
  tracked.hurry(watch);
  return updatesOf(watch, lastId).pipe(concatWith(defer(() => following(tracked, id, lastId))));
}
